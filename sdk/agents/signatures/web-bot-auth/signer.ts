import { randomBytes } from "node:crypto";
import { serializeDictionary, Token, type BareItem } from "structured-headers";
import { assertKnownOptions, positiveOption, refuseOption } from "../../../backend/errors";
import { parseWebAddress } from "../../../sanctions/http";
import { keyPairOf, type PrivateKeyInput } from "../private-key";
import type { PublicJwk } from "../public-key";
import { draftOf, type RequestToSend, type RequestToSign } from "../request";
import { component, coverRequest, signDraft } from "../sign";
import { signedFetch, type SignedFetch } from "../signed-fetch";
import { TAG } from "./claim";

export interface WebBotAuthSignerOptions {
  privateKey: PrivateKeyInput;
  /** The origin whose directory lists the key, or the address of a JWKS that does. */
  signatureAgent?: string;
  /** Default: 60. */
  lifetimeSeconds?: number;
}

export interface WebBotAuthSigner {
  /** The key's thumbprint. */
  keyId: string;
  /** The public key, to give to a server or to serve as a directory. */
  jwks: { keys: PublicJwk[] };
  sign: (request: RequestToSign) => RequestToSend;
  fetch: SignedFetch;
}

const LABEL = "sig1";

function agentHeaderOf(address: string): string {
  const url = parseWebAddress(address) ?? refuseOption("The option signatureAgent must be an https address.");
  const isOrigin = url.href === `${url.origin}/`;
  const parameters = new Map(isOrigin ? [] : [["type", new Token("jwks_uri")]]);
  return serializeDictionary({ [LABEL]: [isOrigin ? url.origin : url.href, parameters] });
}

/** Signs the method, the whole address and the body of each request, with a nonce. */
export function webBotAuthSigner(options: WebBotAuthSignerOptions): WebBotAuthSigner {
  assertKnownOptions("webBotAuthSigner", options, ["privateKey", "signatureAgent", "lifetimeSeconds"]);
  const { privateKey, publicKey } = keyPairOf(options.privateKey);
  const lifetime = positiveOption("lifetimeSeconds", options.lifetimeSeconds ?? 60);
  const agent = options.signatureAgent === undefined ? undefined : agentHeaderOf(options.signatureAgent);

  function sign(request: RequestToSign): RequestToSend {
    const draft = draftOf(request);
    const components = coverRequest(draft).map((name) => component(name));
    if (agent !== undefined) {
      draft.sending.headers.set("signature-agent", agent);
      components.push(component("signature-agent", LABEL));
    }
    const parameters = new Map<string, BareItem>([
      ["created", draft.created],
      ["keyid", publicKey.thumbprint],
      ["alg", "ed25519"],
      ["expires", draft.created + lifetime],
      // As long as the nonces of Cloudflare's library.
      ["nonce", request.nonce ?? randomBytes(64).toString("base64")],
      ["tag", TAG],
    ]);
    return signDraft(draft, { label: LABEL, input: [components, parameters] }, privateKey);
  }

  return { keyId: publicKey.thumbprint, jwks: { keys: [publicKey.jwk] }, sign, fetch: signedFetch(sign) };
}
