import type { Hex } from "viem";
import { GOOGLE_ROOT_KEY_HASH, rootKeyHashOf } from "../attestation/chain";
import { parseToken } from "../attestation/token";
import { checkAttestation } from "../holder/remote/attestation";
import { ChannelError } from "../holder/remote/errors";
import { AUDIENCE, randomHex } from "../holder/remote/handshake";
import { isRootAllowed } from "../holder/remote/settings";
import type { ProverServiceOptions } from "./service";

/** Judges one of the service's own tokens as a holder will, and tells what a holder must trust to use it. */
export async function checkOwnAttestation({
  attest,
  chainId,
}: Pick<ProverServiceOptions, "attest" | "chainId">): Promise<{ rootKeyHash: Hex; images: Hex[] }> {
  const nonce = randomHex();
  const text = await attest({ audience: AUDIENCE, nonces: [nonce] });
  const { certificates, imageDigest } = parseToken(text);
  const root = certificates.at(-1);
  const rootKeyHash = root ? rootKeyHashOf(root.bytes) : GOOGLE_ROOT_KEY_HASH;
  if (!isRootAllowed(rootKeyHash, chainId)) {
    const rule = `which serves a local chain only, not chain ${chainId}`;
    throw new ChannelError("ATTESTATION_REFUSED", `The attester is not Google's but a stand-in, ${rule}.`);
  }
  const image: Hex = `0x${imageDigest?.replace("sha256:", "") ?? ""}`;
  const attestation = { rootKeyHash, images: [image] };
  checkAttestation(text, nonce, attestation);
  return attestation;
}
