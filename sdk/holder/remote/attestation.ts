import { verifyToken } from "../../attestation/chain";
import { AttestationError } from "../../attestation/errors";
import { parseToken, type Token } from "../../attestation/token";
import { claimReader, workloadChecks, type Check } from "../../attestation/workload";
import { ChannelError } from "./errors";
import { AUDIENCE } from "./handshake";
import type { RemoteProverSettings } from "./settings";

/** How far a device's clock may be behind. Freshness does not rest on clocks: the nonce gives it. */
const CLOCK_SKEW_SECONDS = 300;

function refuse(fault: string): never {
  throw new ChannelError("ATTESTATION_REFUSED", `The prover's attestation is refused: ${fault}.`);
}

function authenticToken(text: string, { rootKeyHash }: RemoteProverSettings["attestation"]): Token {
  try {
    const token = parseToken(text);
    verifyToken(token, rootKeyHash);
    return token;
  } catch (error) {
    if (error instanceof AttestationError) throw new ChannelError("ATTESTATION_REFUSED", error.message);
    throw error;
  }
}

/** Throws unless the token shows that an allowed image, which its operator cannot look into, asked for this nonce. */
export function checkAttestation(text: string, nonce: string, trusted: RemoteProverSettings["attestation"]): void {
  const token = authenticToken(text, trusted);
  const now = Date.now() / 1000;
  const checks: Check[] = [
    [token.issuedAt <= now + CLOCK_SKEW_SECONDS, "it is from the future, or this device's clock is wrong"],
    [now < (token.expiresAt ?? 0), "it has expired, or this device's clock is wrong"],
    [token.certificates.every(({ notAfter }) => now <= notAfter), "a certificate in its chain has expired"],
    [token.audience === AUDIENCE, "it is meant for another audience"],
    ...workloadChecks(claimReader(token.payload, refuse)),
    [
      trusted.images.some((image) => token.imageDigest === `sha256:${image.slice(2).toLowerCase()}`),
      "its image is not an allowed one",
    ],
    [token.nonces.length === 1 && token.nonces[0] === nonce, "it is not bound to this handshake"],
  ];
  const broken = checks.find(([holds]) => !holds);
  if (broken) refuse(broken[1]);
}
