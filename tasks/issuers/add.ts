import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { isLocal, type NetworkName } from "../../sdk/deployments/networks";
import type { DocumentType } from "../../sdk/encoding/document-type";
import { hashIssuerKey } from "../../sdk/encoding/signer";
import { readPublicKey } from "../../sdk/issuer/files";
import { formatKeyHash } from "../../sdk/issuer/keys";
import { carryOut, type Call } from "../support/governed-calls";
import { networkOf } from "../support/network";
import { TaskError } from "../support/refusal";
import { encodeAddIssuer, encodeEnrolCircuit, openRegistries, parseTypes, type Registries } from "./registries";

export interface AddArgs {
  key: string;
  types: string;
  enrolCircuit: boolean;
  dryRun: boolean;
}

/** That of samples/kyc, whose credential is for an invented person and can be registered by anyone. */
const SAMPLE_ISSUER = 0x1ca56b9320fe8748b5a8d786fa939fe30a3bb47fd6d2afc5e0c06c1b5e8cac8en;

export function assertIssuerAllowedOn(network: NetworkName, keyHash: bigint): void {
  if (keyHash !== SAMPLE_ISSUER || isLocal(network)) return;
  throw new TaskError("TEST_KEY_NOT_ALLOWED", `The key is the sample issuer's, which ${network} must not trust.`);
}

/** Opening a type to credentials changes what a proof of that type means to every consumer, so it must be asked for. */
async function circuitCall(registries: Registries, type: DocumentType, isAsked: boolean): Promise<Call> {
  const verifier = await registries.verifierOf("kyc");
  if (verifier === undefined) {
    throw new TaskError("CIRCUIT_MISSING", "The hub has no key for the circuit registerKyc: see keys:replace.");
  }
  if (!isAsked) {
    throw new TaskError(
      "CIRCUIT_NOT_ENROLLED",
      `The hub takes no credential as ${type}: add --enrol-circuit to let an issuer's word stand in for such a document.`,
    );
  }
  const description = `enrol the KYC circuit for ${type}, so that a credential can stand in for such a document`;
  return { to: registries.hub, data: encodeEnrolCircuit(type, verifier), description };
}

export async function addIssuer(hre: HardhatRuntimeEnvironment, args: AddArgs): Promise<void> {
  const types = parseTypes(args.types);
  const keyHash = hashIssuerKey(await readPublicKey(args.key));
  assertIssuerAllowedOn(networkOf(hre), keyHash);
  const issuer = `the issuer ${formatKeyHash(keyHash)}`;
  const registries = await openRegistries(hre);

  const calls: Call[] = [];
  for (const type of types) {
    if (!(await registries.verifierOf(type))) calls.push(await circuitCall(registries, type, args.enrolCircuit));
    if (await registries.trusts(type, keyHash)) {
      console.log(`The ${type} registry trusts ${issuer} already.`);
      continue;
    }
    const reach = type === "kyc" ? "" : ", whose credentials no consumer can tell from real documents of any country";
    const description = `make the ${type} registry trust ${issuer}${reach}`;
    calls.push({ to: registries.addressOf(type), data: encodeAddIssuer(keyHash), description });
  }
  await carryOut(hre, { name: "issuer-add", calls, role: "SECURITY_ROLE", dryRun: args.dryRun });
}
