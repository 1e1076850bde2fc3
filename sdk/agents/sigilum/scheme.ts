import { assertKnownOptions, positiveOption } from "../../backend/errors";
import { refusal, type Scheme } from "../pipeline/scheme";
import { skewOption } from "../signatures/clock";
import { checkSigilum, DEFAULT_MAX_AGE_SECONDS, REPLAYED, type SigilumOptions } from "./check";
import { carriesSigilum } from "./profile";

export const windowOf = (options: SigilumOptions): Required<SigilumOptions> => ({
  maxAgeSeconds: positiveOption("maxAgeSeconds", options.maxAgeSeconds ?? DEFAULT_MAX_AGE_SECONDS),
  clockSkewSeconds: skewOption(options.clockSkewSeconds),
});

/** Checks Sigilum's signatures. The request brings its own key, so a signature alone earns no trust. */
export function sigilum(options: SigilumOptions = {}): Scheme {
  assertKnownOptions("sigilum", options, ["maxAgeSeconds", "clockSkewSeconds"]);
  const window = windowOf(options);
  return {
    name: "sigilum",
    signsOrigin: true,
    carries: carriesSigilum,
    replayed: refusal(401, REPLAYED.code, REPLAYED.reason),
    authenticate(request, nowMs) {
      const checked = checkSigilum(request, nowMs, window);
      if (!checked.valid) return refusal(401, checked.code, checked.reason);
      const { namespace, subject, keyId, publicKey, agentId, key, nonce, forgetAtMs } = checked;
      const payload = { namespace, subject, keyId, publicKey, ...(agentId !== undefined && { agentId }) };
      // Anyone can name any namespace, so the actor's name holds the key too.
      const actor = `${namespace}/${key.thumbprint}`;
      return { ok: true, actor, key: key.agentKey, listed: false, nonce, forgetAtMs, payload };
    },
  };
}
