import { randomBytes, type KeyObject } from "node:crypto";
import { assertKnownOptions, refuseOption } from "../../backend/errors";
import type { AgentKey } from "../pipeline/scheme";
import { keyPairOf, type KeyPair } from "../signatures/private-key";
import { issueCertificate, type SigilumCertificate } from "./certificate";
import { namespaceOf } from "./names";

export interface SigilumIdentity {
  namespace: string;
  did: string;
  keyId: string;
  /** `ed25519:` and base64. */
  publicKey: string;
  /** What a policy file knows the key by. */
  thumbprint: string;
  /** What the agent registry knows it by. */
  agentKey: AgentKey;
  privateKey: KeyObject;
  certificate: SigilumCertificate;
}

export function identityOf(certificate: SigilumCertificate, keys: KeyPair): SigilumIdentity {
  const { namespace, did, keyId, publicKey } = certificate;
  const { thumbprint, agentKey } = keys.publicKey;
  return { namespace, did, keyId, publicKey, thumbprint, agentKey, privateKey: keys.privateKey, certificate };
}

/** An identity in memory alone, from a 32-byte seed or else a random one. */
export function createIdentity(
  namespace: string,
  options: { seed?: Uint8Array; expiresAt?: Date } = {},
): SigilumIdentity {
  assertKnownOptions("createIdentity", options, ["seed", "expiresAt"]);
  const { seed = randomBytes(32), expiresAt } = options;
  if (expiresAt !== undefined && !(expiresAt instanceof Date && expiresAt.getUTCFullYear() <= 9999)) {
    refuseOption("The option expiresAt must be a Date before the year 10000.");
  }
  const keys = keyPairOf(seed);
  return identityOf(issueCertificate(namespaceOf(namespace), keys, expiresAt), keys);
}
