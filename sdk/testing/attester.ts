import { sign } from "node:crypto";
import type { Hex } from "viem";
import { rootKeyHashOf } from "../attestation/chain";
import type { IsoDate } from "../encoding/date";
import { algorithmOf } from "./authority";
import { authorityExtensions, certify, partyOf, SIGNER_EXTENSIONS, type Party } from "./certificate";
import { seededRsaKey } from "./seeded-key";

/** The digest that test tokens claim for their image. No image has it: it is the text "passroot test image", padded. */
export const TEST_IMAGE_DIGEST: Hex = `0x${Buffer.from("passroot test image").toString("hex").padEnd(64, "0")}`;

export interface TestTokenOptions {
  nonces: readonly string[];
  /** Unix seconds. */
  issuedAt: number;
  audience?: string;
  /** Changes the payload's JSON before it is signed. */
  edit?: (payload: string) => string;
}

/**
 * A stand-in for Google's attestation service. It attests whatever it is asked to, from keys that anyone can derive, so
 * the contracts accept its root on a local chain only.
 */
export interface TestAttester {
  /** What a registry pins to trust it. */
  rootKeyHash: Hex;
  /** In DER: the leaf, the intermediate, the root. */
  certificates: readonly [Uint8Array, Uint8Array, Uint8Array];
  issueToken: (options: TestTokenOptions) => string;
}

export interface TestAttesterOptions {
  /** Another seed gives another root. */
  seed?: string;
  leafValidity?: { from: IsoDate; to: IsoDate };
}

const VALIDITY = { from: "2020-01-01", to: "2049-12-31" };

/** The claims of a Confidential Space token, in Google's order. */
function claimsOf({ nonces, issuedAt, audience = "passroot" }: TestTokenOptions): object {
  const digest = `sha256:${TEST_IMAGE_DIGEST.slice(2)}`;
  return {
    aud: audience,
    exp: issuedAt + 3600,
    iat: issuedAt,
    iss: "https://confidentialcomputing.googleapis.com",
    nbf: issuedAt,
    sub: "a local test launcher, which is no TEE",
    eat_nonce: nonces.length > 1 ? nonces : nonces[0],
    secboot: true,
    hwmodel: "GCP_AMD_SEV",
    swname: "CONFIDENTIAL_SPACE",
    dbgstat: "disabled-since-boot",
    submods: {
      confidential_space: { support_attributes: ["LATEST", "STABLE", "USABLE"], monitoring_enabled: { memory: false } },
      container: {
        image_reference: `passroot-test@${digest}`,
        image_digest: digest,
        restart_policy: "Always",
        env: { HOSTNAME: "localhost" },
        args: ["updater"],
      },
    },
  };
}

/** Stands in for the launcher, as a prover service's `attest`. Holders accept its tokens for a local chain only. */
export const attestWith =
  (attester: TestAttester) =>
  (request: Pick<TestTokenOptions, "audience" | "nonces">): Promise<string> =>
    Promise.resolve(attester.issueToken({ ...request, issuedAt: Math.floor(Date.now() / 1000) }));

export function createTestAttester(options: TestAttesterOptions = {}): TestAttester {
  const { seed = "passroot test attester", leafValidity = VALIDITY } = options;
  const party = (role: string): Party => partyOf("UT", `attestation ${role}`, seededRsaKey(`${seed}/${role}`));
  const [leaf, intermediate, root] = [party("leaf"), party("intermediate"), party("root")];
  const signatureAlgorithm = algorithmOf("rsa-pkcs1", "sha256", 0);
  const issue = (subject: Party, issuer: Party, extensions: Uint8Array[], validity = VALIDITY): Uint8Array =>
    certify({
      subject,
      issuer,
      extensions,
      validity,
      signatureAlgorithm,
      sign: (body) => sign("sha256", body, issuer.key),
    });
  const certificates = [
    issue(leaf, intermediate, SIGNER_EXTENSIONS, leafValidity),
    issue(intermediate, root, authorityExtensions(0)),
    issue(root, root, authorityExtensions(1)),
  ] as const;

  const x5c = certificates.map((certificate) => Buffer.from(certificate).toString("base64"));
  const header = JSON.stringify({ alg: "RS256", typ: "JWT", x5c });
  return {
    rootKeyHash: rootKeyHashOf(certificates[2]),
    certificates,
    issueToken: (token) => {
      const payload = JSON.stringify(claimsOf(token));
      const parts = [header, token.edit?.(payload) ?? payload];
      const signed = parts.map((part) => Buffer.from(part).toString("base64url")).join(".");
      return `${signed}.${sign("sha256", Buffer.from(signed), leaf.key).toString("base64url")}`;
    },
  };
}
