// The contents of identity.json, version 1, as Sigilum's own tools read and write it.
import { decodeExactly, jsonObjectOf } from "../signatures/encodings";
import { keyPairOf } from "../signatures/private-key";
import { checkCertificate } from "./certificate";
import { identityOf, type SigilumIdentity } from "./identity";

const REPEATED = ["namespace", "did", "keyId", "publicKey"] as const;

export function serializeIdentity({ certificate }: SigilumIdentity, seed: Buffer): string {
  const { namespace, did, keyId, publicKey, issuedAt } = certificate;
  const record = { version: 1, namespace, did, keyId, publicKey, privateKey: seed.toString("base64"), certificate };
  return `${JSON.stringify({ ...record, createdAt: issuedAt, updatedAt: issuedAt }, null, 2)}\n`;
}

/** Gives the fault as a clause, which quotes nothing. */
export function parseIdentity(text: string): SigilumIdentity | string {
  const record = jsonObjectOf(text);
  if (!record) return "it is not a JSON object";
  if (record.version !== 1) return "it is not an identity of version 1";
  const seed = decodeExactly(record.privateKey, "base64");
  if (seed?.length !== 32) return "its privateKey is not the base64 of 32 bytes";
  const checked = checkCertificate(record.certificate);
  if (typeof checked === "string") return `its certificate ${checked}`;
  const differing = REPEATED.find((field) => record[field] !== checked.certificate[field]);
  if (differing) return `its ${differing} is not its certificate's`;
  const keys = keyPairOf(seed);
  if (keys.publicKey.agentKey !== checked.key.agentKey) return "its privateKey does not belong to its publicKey";
  return identityOf(checked.certificate, keys);
}
