import { randomUUID } from "node:crypto";
import { assertKnownOptions, positiveOption, refuseOption } from "../../backend/errors";
import { keyPairOf, type PrivateKeyInput } from "../signatures/private-key";
import { draftOf, type RequestToSend, type RequestToSign } from "../signatures/request";
import { signedFetch, type SignedFetch } from "../signatures/signed-fetch";
import { ACTOR_HEADER, ACTOR_ID, ACTOR_ID_RULE, sealToken, TOKEN_HEADER } from "./token";

export interface SupelockSignerOptions {
  actorId: string;
  /** The bytes of the original's `private.key` fit. */
  privateKey: PrivateKeyInput;
  /** Default: 60. */
  lifetimeSeconds?: number;
}

interface Intent {
  /** What the agent says it is doing. A policy reads its `action`. Default: nothing. */
  intent?: Record<string, unknown>;
}

export interface SupelockSigner {
  /** In base64, for a file of keys or a registry. */
  publicKey: string;
  sign: (request: RequestToSign & Intent) => RequestToSend;
  fetch: SignedFetch<Intent>;
}

export function supelockSigner(options: SupelockSignerOptions): SupelockSigner {
  assertKnownOptions("supelockSigner", options, ["actorId", "privateKey", "lifetimeSeconds"]);
  const { actorId } = options;
  if (typeof actorId !== "string" || !ACTOR_ID.test(actorId)) refuseOption(`The actorId must be ${ACTOR_ID_RULE}.`);
  const { privateKey, publicKey } = keyPairOf(options.privateKey);
  const lifetime = positiveOption("lifetimeSeconds", options.lifetimeSeconds ?? 60);

  const sign: SupelockSigner["sign"] = (given) => {
    const { intent = {}, nonce = randomUUID() } = given;
    const { request, sending, created: iat } = draftOf(given);
    const [path = ""] = request.target.split("?", 1);
    const payload = { v: 1, actor_id: actorId, method: request.method, path, intent, nonce, iat, exp: iat + lifetime };
    sending.headers.set(ACTOR_HEADER, actorId);
    sending.headers.set(TOKEN_HEADER, sealToken(payload, privateKey));
    return sending;
  };

  return {
    publicKey: publicKey.bytes.toString("base64"),
    sign,
    fetch: signedFetch<Intent>((request, init) => sign({ ...request, intent: init?.intent })),
  };
}
