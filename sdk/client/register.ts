import { encodeFunctionData, stringToHex, type Address, type Client, type TransactionReceipt } from "viem";
import { readContract } from "viem/actions";
import type { IsoDate } from "../encoding/date";
import { DOCUMENT_TYPES } from "../encoding/document-type";
import { documentNullifierOf, type Identity } from "../encoding/identity";
import { signerLeaf, type Signer } from "../encoding/signer";
import type { Registration, TreePath } from "../encoding/statement";
import { hubAbi, registryAbi } from "./abi.generated";
import { ChainError, onChain, revertError } from "./errors";
import { readDate, readRegistry } from "./hub";
import { LEAF_SPARE_GAS, send, type Call, type SendingClient } from "./send";
import { submitSigner, type SubmitSignerParameters } from "./trust";
import { readPath } from "./tree";

export interface PrepareRegistrationParameters {
  hub: Address;
  identity: Identity;
  signer: Signer;
  /** For a passport or an ID card: what it takes to submit its signer `from` some account, should the signer be new. */
  ifSignerIsNew?: Pick<SubmitSignerParameters, "certificate" | "trustFile"> & { from: SendingClient };
}

/**
 * Reads what a register proof needs from the chain. It refuses, before a long proof is begun, a document that has
 * registered or whose signer the registry does not trust and cannot be made to. The node sees the document's nullifier, as everyone does
 * once it registers.
 */
export function prepareRegistration(
  client: Client,
  { hub, identity, signer, ifSignerIsNew }: PrepareRegistrationParameters,
): Promise<{ signerPath: TreePath; date: IsoDate }> {
  return onChain(async () => {
    const registry = await readRegistry(client, { hub, documentType: identity.documentType });
    const args = [documentNullifierOf(identity)] as const;
    if (
      await readContract(client, { address: registry, abi: registryAbi, functionName: "isDocumentRegistered", args })
    ) {
      throw revertError("DocumentAlreadyRegistered", args);
    }
    const target = { registry, tree: "signer", leaf: signerLeaf(signer) } as const;
    let signerPath = await readPath(client, target);
    if (signerPath === undefined && ifSignerIsNew && signer.country !== null) {
      const { from, ...submission } = ifSignerIsNew;
      await submitSigner(from, { hub, issuer: signer.country, ...submission });
      signerPath = await readPath(client, target);
    }
    if (signerPath === undefined) {
      const isChip = identity.documentType === "passport" || identity.documentType === "idCard";
      const advice =
        isChip && !ifSignerIsNew
          ? "pass ifSignerIsNew to submit its certificate, or ask the operator to enrol it"
          : "its operator must enrol that signer for the document's issuer";
      throw new ChainError("SIGNER_UNKNOWN", `The registry does not trust the document's signer: ${advice}.`);
    }
    return { signerPath, date: await readDate(client) };
  });
}

/** The call that hands a register proof to the hub. */
export function encodeRegisterCall(hub: Address, { documentType, circuit, proof }: Registration): Call {
  const args = [DOCUMENT_TYPES[documentType], stringToHex(circuit, { size: 32 }), proof] as const;
  return { to: hub, data: encodeFunctionData({ abi: hubAbi, functionName: "register", args }) };
}

/** Sends a register proof to the hub. Any account may send it; one that is not the holder's keeps them unlinked. */
export function register(
  client: SendingClient,
  { hub, registration }: { hub: Address; registration: Registration },
): Promise<TransactionReceipt> {
  return send(client, encodeRegisterCall(hub, registration), undefined, LEAF_SPARE_GAS);
}
