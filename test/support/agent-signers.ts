import { randomBytes } from "node:crypto";
import { SelfAgent } from "../../sdk/agents/self/agent";
import { createIdentity } from "../../sdk/agents/sigilum/identity";
import { signHttpRequest } from "../../sdk/agents/sigilum/sign";
import { webBotAuthSigner } from "../../sdk/agents/signatures/web-bot-auth/signer";
import { supelockSigner } from "../../sdk/agents/supelock/signer";

export interface Unsigned {
  method: string;
  url: string;
  body?: string;
}

export interface TestSigner {
  scheme: string;
  /** As a policy file names it. */
  actor: string;
  /** Gives the headers. */
  sign(request: Unsigned): Promise<Record<string, string>>;
}

/** One secret under every scheme. The first four signers share its Ed25519 key. */
export function signersOf(seed: Uint8Array = randomBytes(32)) {
  const bot = webBotAuthSigner({ privateKey: seed });
  const identity = createIdentity("acme", { seed });
  const supelock = supelockSigner({ actorId: "build-bot", privateKey: seed });
  const ed25519 = new SelfAgent({ privateKey: seed, keyType: "ed25519" });
  const ecdsa = new SelfAgent({ privateKey: seed });

  const plain = (scheme: string, actor: string, sign: (request: Unsigned) => { headers: Headers }): TestSigner => ({
    scheme,
    actor,
    sign: async (request) => Object.fromEntries(sign(request).headers),
  });
  const self = (agent: SelfAgent, name: string): TestSigner => ({
    scheme: "self",
    actor: `self:${name.toLowerCase()}`,
    sign: ({ method, url, body }) => agent.signRequest(method, url, body),
  });
  return {
    jwks: bot.jwks,
    supelockKeys: { "build-bot": supelock.publicKey },
    signers: {
      webBotAuth: plain("web-bot-auth", `web-bot-auth:${bot.keyId}`, (request) => bot.sign(request)),
      sigilum: plain("sigilum", `sigilum:acme/${identity.thumbprint}`, (request) => signHttpRequest(identity, request)),
      supelock: plain("supelock", "build-bot", (request) => supelock.sign({ ...request, intent: { action: "read" } })),
      selfEd25519: self(ed25519, ed25519.agentKey),
      selfEcdsa: self(ecdsa, ecdsa.address),
    },
  };
}
