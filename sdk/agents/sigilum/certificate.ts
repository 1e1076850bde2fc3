import { sign } from "node:crypto";
import { isPlainObject } from "../../encoding/policy-shape";
import { decodeExactly } from "../signatures/encodings";
import type { KeyPair } from "../signatures/private-key";
import { isSignedBy, type Ed25519Key } from "../signatures/public-key";
import { didOf, formatSigilumKey, keyIdOf, NAMESPACE, parseSigilumKey } from "./names";

/** Signed by the key that it names. It shows that the key's holder chose this namespace, and not that they own it. */
export interface SigilumCertificate {
  version: 1;
  namespace: string;
  did: string;
  keyId: string;
  publicKey: string;
  issuedAt: string;
  expiresAt: string | null;
  proof: { alg: "ed25519"; sig: string };
}

export interface CheckedCertificate {
  certificate: SigilumCertificate;
  key: Ed25519Key;
  expiresAtMs: number;
}

const TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{1,9})?(Z|[+-]\d\d:\d\d)$/;

const timeOf = (text: unknown): number => (typeof text === "string" && TIME.test(text) ? Date.parse(text) : NaN);

export function certificateText(fields: Omit<SigilumCertificate, "proof">): string {
  const { namespace, did, keyId, publicKey, issuedAt, expiresAt } = fields;
  const values = { namespace, did, "key-id": keyId, "public-key": publicKey, "issued-at": issuedAt };
  const lines = Object.entries({ ...values, "expires-at": expiresAt ?? "" }).map((line) => line.join(":"));
  return ["sigilum-certificate-v1", ...lines].join("\n");
}

export function issueCertificate(namespace: string, keys: KeyPair, expiresAt?: Date): SigilumCertificate {
  const fields = {
    version: 1,
    namespace,
    did: didOf(namespace),
    keyId: keyIdOf(namespace, keys.publicKey),
    publicKey: formatSigilumKey(keys.publicKey),
    issuedAt: new Date().toISOString(),
    expiresAt: expiresAt?.toISOString() ?? null,
  } as const;
  const sig = sign(null, Buffer.from(certificateText(fields)), keys.privateKey).toString("base64url");
  return { ...fields, proof: { alg: "ed25519", sig } };
}

/** Checks all but the date. Gives the fault as a clause. Fields that it does not know are kept, and mean nothing. */
export function checkCertificate(value: unknown): CheckedCertificate | string {
  if (!isPlainObject(value)) return "is not a JSON object";
  const { version, namespace, did, keyId, publicKey, issuedAt, expiresAt, proof } = value;
  if (version !== 1) return "is not of version 1";
  if (typeof namespace !== "string" || !NAMESPACE.test(namespace)) return "has no valid namespace";
  const key = parseSigilumKey(publicKey);
  if (!key) return "has no valid Ed25519 public key";
  if (did !== didOf(namespace)) return "has a did that is not its namespace's";
  if (keyId !== keyIdOf(namespace, key)) return "has a keyId that is not its key's";
  const expiresAtMs = (expiresAt ?? null) === null ? Infinity : timeOf(expiresAt);
  if (Number.isNaN(timeOf(issuedAt)) || Number.isNaN(expiresAtMs)) return "has a time that is not in ISO 8601";

  const certificate = value as unknown as SigilumCertificate;
  const signature = isPlainObject(proof) && proof.alg === "ed25519" && decodeExactly(proof.sig, "base64url");
  if (!signature || !isSignedBy(key, Buffer.from(certificateText(certificate)), signature)) {
    return "is not signed by its key";
  }
  return { certificate, key, expiresAtMs };
}
