import { refuseOption } from "../../backend/errors";

export const DEFAULT_SKEW_SECONDS = 30;
const MAX_SKEW_SECONDS = 3600;

/** How far a signer's clock may run ahead. It never lengthens a signature's life past its end. */
export function skewOption(seconds = DEFAULT_SKEW_SECONDS): number {
  if (Number.isInteger(seconds) && seconds >= 0 && seconds <= MAX_SKEW_SECONDS) return seconds;
  return refuseOption(`The option clockSkewSeconds must be a whole number from 0 to ${MAX_SKEW_SECONDS}.`);
}

/** A nonce is kept for as long as its signature lasts. */
export function lifetimeOption(seconds: number): number {
  if (Number.isSafeInteger(seconds) && seconds >= 1) return seconds;
  return refuseOption("The option maxLifetimeSeconds must be a whole number, 1 or more.");
}

/** Why a signature that runs from `created` to `expires` is not good now. All but `nowMs` is in seconds. */
export function timeFault(
  { created, expires }: { created: number; expires: number },
  nowMs: number,
  { skew, maxLifetime = Infinity }: { skew: number; maxLifetime?: number },
): string | undefined {
  if (expires - created > maxLifetime) return `The signature is made to last longer than ${maxLifetime} s.`;
  if (!(nowMs <= expires * 1000)) return "The signature has expired.";
  if (created * 1000 <= nowMs + skew * 1000) return undefined;
  return `The signature is dated more than ${skew} s ahead of this server's clock.`;
}
