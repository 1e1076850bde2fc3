import type { Address, Client, Hex } from "viem";
import { getBlock, readContract } from "viem/actions";
import { hubAbi, registryAbi } from "../../client/abi.generated";
import { onChain, RevertError, revertError } from "../../client/errors";
import { readDate, readRegistry } from "../../client/hub";
import { readKeyHash } from "../../client/keys";
import { documentSigner, verifyDocument } from "../../documents/document";
import { registerCircuitOf } from "../../documents/register-circuit";
import { dayOf, type IsoDate } from "../../encoding/date";
import { documentNullifierOf, SIGNER_TREE_DEPTH } from "../../encoding/identity";
import { signerLeaf } from "../../encoding/signer";
import type { RegistrationJob } from "../../holder/ports";
import { pathInput } from "../../prover/path-input";

async function checkDate(client: Client, hub: Address, date: IsoDate): Promise<void> {
  const today = await readDate(client);
  if (date === today) return;
  if (date > today) throw revertError("ProofDateInFuture");
  const [{ timestamp }, grace] = await Promise.all([
    getBlock(client),
    readContract(client, { address: hub, abi: hubAbi, functionName: "dateGrace" }),
  ]);
  if (date !== dayOf(Number(timestamp) - grace)) throw revertError("ProofDateStale");
}

/**
 * Refuses a job whose proof the hub would refuse, before minutes go into it.
 * @returns The hash of the proving key that the chain names.
 */
export async function checkJob(client: Client, hub: Address, job: RegistrationJob): Promise<Hex> {
  const { document, signerPath, date } = job;
  const { documentType } = document;
  const circuit = registerCircuitOf(document);
  verifyDocument(document);
  pathInput("the document's signer", signerLeaf(documentSigner(document)), signerPath, SIGNER_TREE_DEPTH);

  return onChain(async () => {
    const registry = { address: await readRegistry(client, { hub, documentType }), abi: registryAbi } as const;
    const [isPaused, isRegistered, isRootAccepted] = await Promise.all([
      readContract(client, { address: hub, abi: hubAbi, functionName: "paused" }),
      readContract(client, {
        ...registry,
        functionName: "isDocumentRegistered",
        args: [documentNullifierOf(document)],
      }),
      readContract(client, { ...registry, functionName: "checkSignerRoot", args: [signerPath.root] }),
    ]);
    if (isPaused) throw revertError("HubPaused");
    if (isRegistered) throw revertError("DocumentAlreadyRegistered");
    if (!isRootAccepted) {
      // The registry tells a root that it never had from one that has expired only in a transaction.
      const advice = "read the path from this registry and try again";
      const message = `The registry does not accept this signer root: ${advice}.`;
      throw new RevertError("SIGNER_ROOT_UNKNOWN", message, "SignerRootUnknown", [signerPath.root]);
    }
    await checkDate(client, hub, date);
    return readKeyHash(client, { hub, documentType, circuit });
  });
}
