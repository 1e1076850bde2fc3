import { SHA256 } from "@noble/hashes/sha2";
import { bytesToHex, type Hex } from "viem";
import { verifyToken } from "../attestation/chain";
import { AttestationError } from "../attestation/errors";
import { assertFitsCircuit } from "../attestation/fit";
import type { Token } from "../attestation/token";
import { MAX_PAYLOAD_CHARS, updateNonce, type AttestedUpdate, type SanctionsUpdate } from "../encoding/attestation";
import { bytesToNumber } from "../encoding/field";
import { prove, type CircuitInput, type ProveOptions } from "./groth16";
import { toBlocks, toLimbs } from "./gadget-input";

const BLOCK = 64;
const KEY_BITS = 2048;

class Midstate extends SHA256 {
  /** The state after the whole blocks so far. */
  words(): number[] {
    return this.get().map((word) => word >>> 0);
  }
}

/** The attestation circuit's input. It does not look at whether the token is authentic or fit. */
export function attestationInput(token: Token, payloadChars = MAX_PAYLOAD_CHARS): CircuitInput {
  const signed = Buffer.from(token.signedText);
  const dot = signed.indexOf(".");
  const priorBlocks = Math.floor(dot / BLOCK);
  const tail = signed.subarray(priorBlocks * BLOCK);
  const key = token.certificates[0]?.key;
  return {
    midstate: new Midstate().update(signed.subarray(0, priorBlocks * BLOCK)).words(),
    priorBlocks,
    tail: toBlocks(tail, Math.ceil((BLOCK + payloadChars + 9) / BLOCK)),
    tailLength: tail.length,
    dotOffset: dot % BLOCK,
    signature: toLimbs(bytesToNumber(token.signature), KEY_BITS),
    modulus: toLimbs(key?.type === "rsa" ? key.modulus : 0n, KEY_BITS),
  };
}

export interface ProveUpdateParameters extends ProveOptions {
  update: SanctionsUpdate;
  /** A token whose first nonce is `updateNonce(update)`. */
  token: Token;
  /** The root that the registries pin. */
  rootKeyHash: Hex;
}

/**
 * Proves that a TEE vouched for an update.
 * @throws AttestationError before any proving, for a token that is not authentic, not fit, or about other roots.
 */
export async function proveUpdate(parameters: ProveUpdateParameters): Promise<AttestedUpdate> {
  const { update, token, rootKeyHash, key, onProgress } = parameters;
  verifyToken(token, rootKeyHash);
  assertFitsCircuit(token);
  if (token.nonces[0] !== updateNonce(update).slice(2)) {
    throw new AttestationError("TOKEN_UNFIT", "The token's nonce does not commit to this list's date and roots.");
  }
  const proof = await prove("attestation", attestationInput(token), { key, onProgress });
  return { ...update, proof, certificates: token.certificates.map(({ bytes }) => bytesToHex(bytes)) };
}
