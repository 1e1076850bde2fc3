import {
  bytesToHex,
  encodeFunctionData,
  zeroAddress,
  type Address,
  type Client,
  type Hex,
  type TransactionReceipt,
} from "viem";
import { readContract } from "viem/actions";
import { countryKeyToStruct } from "../encoding/trust";
import type { CheckedSigner } from "../trust/check";
import { TrustError } from "../trust/errors";
import type { Trust } from "../trust/trust";
import { registryAbi, trustStoreAbi } from "./abi.generated";
import { ChainError, onChain } from "./errors";
import { readRegistry } from "./hub";
import { LEAF_SPARE_GAS, send, type Call, type SendingClient } from "./send";

export interface SubmitSignerParameters {
  hub: Address;
  /** The document's `signerCertificate`. */
  certificate: Uint8Array;
  /** The document's issuer. */
  issuer: string;
  /**
   * The text of the operator's `trust.json`, or a function that fetches it. Its host need not be trusted: the file is
   * checked against the chain's root.
   */
  trustFile: string | (() => Promise<string>);
}

/** Refuses a tree of country keys that is not the one in force. */
export async function assertTrustRoot(
  client: Client,
  { store, trust }: { store: Address; trust: Trust },
): Promise<void> {
  const root = await onChain(() =>
    readContract(client, { address: store, abi: trustStoreAbi, functionName: "trustRoot" }),
  );
  if (root === trust.root) return;
  const cause = BigInt(root) === 0n ? "governance has set none yet" : `get the file whose root is ${root}`;
  throw new TrustError("TRUST_ROOT_MISMATCH", `The trust file's root is not the chain's: ${cause}.`);
}

/** The call that enrols a signer for one issuer: anyone's if the chain can check it, and else governance's. */
export function encodeEnrolCall(
  trust: Trust,
  { certificate, countryKey, obstacle }: CheckedSigner,
  issuer: string,
): Hex {
  const { key, proof } = trust.prove(countryKey, issuer);
  return encodeFunctionData({
    abi: trustStoreAbi,
    functionName: obstacle === undefined ? "enrol" : "enrolChecked",
    args: [bytesToHex(certificate.bytes), countryKeyToStruct(key), proof],
  });
}

/** The key becomes a leaf in two registries. */
export const SIGNER_SPARE_GAS = 2n * LEAF_SPARE_GAS;

/** The call that submits a signer, once the checks that the chain will make have passed here. */
export async function prepareSignerCall(
  client: Client,
  { hub, certificate, issuer, trustFile }: SubmitSignerParameters,
): Promise<Call> {
  const store = await onChain(async () => {
    const address = await readRegistry(client, { hub, documentType: "passport" });
    return readContract(client, { address, abi: registryAbi, functionName: "trustStore" });
  });
  if (store === zeroAddress) {
    throw new ChainError("SIGNER_UNKNOWN", "The registry takes no certificates: its operator must enrol the signer.");
  }
  // Loaded on first use, so that a page whose holders' signers are known does not carry the code for certificates.
  const [{ parseTrust }, { checkSigner }] = await Promise.all([
    import("../trust/trust-file"),
    import("../trust/check"),
  ]);
  const trust = parseTrust(typeof trustFile === "string" ? trustFile : await trustFile());
  await assertTrustRoot(client, { store, trust });

  const signer = checkSigner(trust, certificate, { issuer });
  if (signer.obstacle !== undefined) {
    throw new TrustError(
      "SIGNER_NEEDS_GOVERNANCE",
      `The signer is genuine, but the chain cannot check ${signer.obstacle}: send the operator the signer's ` +
        "certificate, which holds nothing about you but your country, and ask them to run trust:enrol on it.",
    );
  }
  return { to: store, data: encodeEnrolCall(trust, signer, issuer) };
}

/**
 * Has the chain check a document signer's certificate, and trust its key for passports and ID cards. Any account may
 * send it. The certificate is public from then on, so a registration that follows it closely shows the holder's country.
 */
export async function submitSigner(
  client: SendingClient,
  parameters: SubmitSignerParameters,
): Promise<TransactionReceipt> {
  return send(client, await prepareSignerCall(client, parameters), undefined, SIGNER_SPARE_GAS);
}
