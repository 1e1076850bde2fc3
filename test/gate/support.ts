import { createHmac } from "node:crypto";
import { expect } from "chai";
import {
  GateError,
  x511,
  type ChallengeView,
  type Provider,
  type SessionAdapter,
  type X511Config,
} from "../../sdk/gate";

export const DOMAIN = "https://shop.example";
export const SESSION = { type: "session", ttl: 1800 } as const;

export type Send = (request: Request) => Promise<Response> | Response;

interface Note {
  challenge: string;
  person: string;
  age: number;
  mac: string;
}

const macOf = (...fields: unknown[]) =>
  createHmac("sha256", "test notary").update(JSON.stringify(fields)).digest("hex");

/** A notary's word for a person's age, given for one challenge. */
export const note = (challenge: string, person = "alice", age = 30): Note => ({
  challenge,
  person,
  age,
  mac: macOf(challenge, person, age),
});

/** A provider that takes a notary's notes. providers.ci.ts tests the real ones, with real proofs. */
export const notary = (changes: Partial<ReturnType<Provider["start"]>> = {}, name = "notary"): Provider => ({
  name,
  start: ({ callbackUrl, disclosures }) => ({
    terms: "test notary",
    offer: ({ id }) => ({ label: "Notary", link: `${callbackUrl}#${id}` }),
    challengeOf: (body) => (body as Note | null)?.challenge,
    async verify(body) {
      const { challenge, person, age, mac } = body as Note;
      if (mac !== macOf(challenge, person, age)) throw new GateError("PROOF_REFUSED", "The note is forged.");
      if (age < disclosures.minAge) throw new GateError("PROOF_REFUSED", "The person is too young.");
      return { challengeId: challenge, uniqueId: person };
    },
    ...changes,
  }),
});

export const configWith = (changes: Partial<X511Config> = {}): X511Config => ({
  domain: DOMAIN,
  basePath: "/x511",
  mode: SESSION,
  disclosures: { minAge: 18 },
  providers: [notary()],
  ...changes,
});

/** The smallest app on the core: every path but the gate's own is gated, and answers with the visitor's id. */
export function appWith(changes: Partial<X511Config> = {}): Send {
  const gate = x511(configWith(changes));
  return async (request) => {
    const own = await gate.verify(request);
    if (own.status !== 404) return own;
    const result = await gate.verified(request);
    return result.type === "verified" ? result.seal(new Response(result.uniqueId)) : result.response;
  };
}

/** An adapter as x511's manual has its users write one: four methods, and no expiry. */
export function plainAdapter(entries = new Map<string, string | undefined>()): SessionAdapter {
  return {
    has: async (sessionId) => entries.has(sessionId),
    get: async (sessionId) => entries.get(sessionId),
    set: async (sessionId, accessToken) => void entries.set(sessionId, accessToken),
    async consume(sessionId) {
      const value = entries.get(sessionId);
      entries.delete(sessionId);
      return value;
    },
  };
}

/** A browser with one cookie, and the wallet beside it. */
export class Visitor {
  cookie = "";

  constructor(
    public send: Send,
    readonly person = "alice",
  ) {}

  async fetch(path: string, init: RequestInit = {}): Promise<Response> {
    const headers = { ...(this.cookie && { cookie: this.cookie }), ...init.headers };
    const response = await this.send(new Request(new URL(path, DOMAIN), { ...init, headers }));
    this.cookie = response.headers.get("set-cookie")?.split(";")[0] ?? this.cookie;
    return response;
  }

  async status(path = "/adults"): Promise<number> {
    return (await this.fetch(path, { headers: { accept: "application/json" } })).status;
  }

  async challenge(path = "/adults"): Promise<ChallengeView> {
    const response = await this.fetch(path, { headers: { accept: "application/json" } });
    expect(response.status).to.equal(511);
    return response.json();
  }

  async prove(view: ChallengeView, body: unknown = note(view.id, this.person), headers = {}): Promise<Response> {
    const [callbackUrl] = view.offers[0].link!.split("#");
    return this.send(new Request(callbackUrl, { method: "POST", headers, body: JSON.stringify(body) }));
  }

  claim({ claimUrl, token }: Pick<ChallengeView, "claimUrl" | "token">, headers: object = { origin: DOMAIN }) {
    return this.fetch(claimUrl, { method: "POST", headers: { ...headers }, body: JSON.stringify({ token }) });
  }

  async proven(path?: string): Promise<ChallengeView> {
    const view = await this.challenge(path);
    expect((await this.prove(view)).status).to.equal(200);
    return view;
  }

  async enter(path?: string): Promise<this> {
    expect((await this.claim(await this.proven(path))).status).to.equal(200);
    return this;
  }
}

/** Such as "410 CHALLENGE_CLOSED". */
export async function outcome(answer: Response | Promise<Response>): Promise<string> {
  const response = await answer;
  return `${response.status} ${(await response.json()).error_code ?? "success"}`;
}

/** Gives a stream's next state at each call, and nothing once it has ended. */
export function statesOf(response: Response) {
  const reader = response.body!.getReader();
  let text = "";
  async function next(): Promise<string | undefined> {
    while (!text.includes("\n\n")) {
      const { value, done } = await reader.read();
      if (done) return undefined;
      text += new TextDecoder().decode(value);
    }
    const event = text.slice(0, text.indexOf("\n\n") + 2);
    text = text.slice(event.length);
    return JSON.parse(/^data: (.*)$/m.exec(event)![1]).state;
  }
  async function afterPending(): Promise<string | undefined> {
    const state = await next();
    return state === "pending" ? afterPending() : state;
  }
  return { next, afterPending, cancel: () => reader.cancel() };
}
