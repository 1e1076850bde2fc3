// What holds for all three schemes, on the real pipeline.
import { serve } from "@hono/node-server";
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { expect } from "chai";
import fc from "fast-check";
import { fetchAgents } from "../../../sdk/agents/middleware/fetch";
import { createPipeline } from "../../../sdk/agents/pipeline/pipeline";
import type { AgentFacts } from "../../../sdk/agents/pipeline/types";
import { certify } from "../../../sdk/agents/sigilum/certify";
import { createIdentity } from "../../../sdk/agents/sigilum/identity";
import { retryWithBackoff } from "../../../sdk/agents/sigilum/retry";
import { sigilum } from "../../../sdk/agents/sigilum/scheme";
import { webBotAuth } from "../../../sdk/agents/signatures/web-bot-auth/scheme";
import { webBotAuthSigner } from "../../../sdk/agents/signatures/web-bot-auth/signer";
import { supelock } from "../../../sdk/agents/supelock/scheme";
import { supelockSigner } from "../../../sdk/agents/supelock/signer";
import { bytes, json, mutant, text } from "../../support/mutator";
import { NOW, ORIGIN, received, seedOf, withHeaders } from "./support";

const identity = createIdentity("bot", { seed: seedOf("bot") });
const { privateKey, thumbprint, agentKey } = identity;
const intents = supelockSigner({ actorId: "bot", privateKey });

const SCHEMES = [
  {
    scheme: webBotAuth({ keys: [identity.publicKey] }),
    signer: webBotAuthSigner({ privateKey, signatureAgent: "https://bot.example" }),
    actor: `web-bot-auth:${thumbprint}`,
    replay: { status: 429, code: "REPLAY_DETECTED" },
  },
  {
    scheme: sigilum(),
    signer: certify({}, { identity }).sigilum,
    actor: `sigilum:bot/${thumbprint}`,
    replay: { status: 401, code: "SIG_REPLAY_DETECTED" },
  },
  {
    scheme: supelock({ keys: { bot: intents.publicKey } }),
    signer: intents,
    actor: "bot",
    replay: { status: 401, code: "REPLAY_DETECTED" },
  },
];

const POLICY = JSON.stringify({
  policies: { agent: { rate_limit: "1000/minute", trust_required: "high" }, anonymous: { rate_limit: "100/minute" } },
  actors: Object.fromEntries(SCHEMES.map(({ actor }) => [actor, "agent"])),
});

describe("the signature schemes, side by side on one server", () => {
  let server: Server;
  let origin: string;
  let seen: { agent: AgentFacts; request: Request }[];

  before(async () => {
    const options = { port: 0, hostname: "127.0.0.1", overrideGlobalObjects: false };
    server = serve({ ...options, fetch: (request, env) => handle(request, env) }) as Server;
    await once(server, "listening");
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const pipeline = createPipeline({ policy: { text: POLICY }, origin, schemes: SCHEMES.map(({ scheme }) => scheme) });
    const handle = fetchAgents<[unknown]>(pipeline, (request, agent) => {
      seen.push({ agent, request });
      if (request.url.endsWith("/moved")) return Response.redirect(`${origin}/elsewhere`, 307);
      return new Response("", { status: request.url.endsWith("/busy") && seen.length < 3 ? 503 : 200 });
    });
  });
  beforeEach(() => void (seen = []));
  after(() => server.close().closeAllConnections());

  for (const { scheme, signer, actor, replay } of SCHEMES) {
    describe(scheme.name, () => {
      it("gets high trust for whatever its fetch sends, under the same key as the others", async () => {
        const form = new FormData();
        form.set("file", new Blob(["é\0"]));
        await signer.fetch(`${origin}/a`, { method: "POST", body: form });
        await signer.fetch(new Request(`${origin}/café au lait/../é?q=a b'#top`, { method: "PUT", body: "ü" }));
        await signer.fetch(new URL(`${origin}?`));
        await signer.fetch(`${origin}//a%2Fb??`, { method: "delete", body: "" });
        expect(seen.map(({ agent }) => [agent.actor, agent.signer?.key])).to.eql(Array(4).fill([actor, agentKey]));
        expect(await ((await seen[0].request.formData()).get("file") as Blob).text()).to.equal("é\0");
        expect(await seen[1].request.text()).to.equal("ü");
      });

      it("lets one of many copies through, after an altered one has spent nothing", async () => {
        const signed = signer.sign({ url: `${origin}/pay`, method: "POST", body: "1" });
        expect((await fetch(`${origin}/other`, signed)).status).to.be.oneOf([401, 403]);
        const answers = await Promise.all(Array.from({ length: 5 }, () => fetch(signed.url, signed)));
        expect(answers.map(({ status }) => status).sort()).to.deep.equal([200, ...Array(4).fill(replay.status)]);
        expect(await answers.find(({ ok }) => !ok)!.text()).to.include(`"${replay.code}"`);
        expect(seen).to.have.length(1);
      });

      it("follows no redirect, obeys its signal, and signs each retry afresh", async () => {
        const retry = () => signer.fetch(`${origin}/busy`);
        expect((await retryWithBackoff(retry, { idempotent: true, baseDelayMs: 1 })).status).to.equal(200);
        expect((await signer.fetch(`${origin}/moved`)).status).to.equal(307);
        const aborted = signer.fetch(origin, { signal: AbortSignal.abort() });
        expect(await aborted.catch((error) => error.name)).to.equal("AbortError");
        expect(seen).to.have.length(4);
      });

      it("takes no mutant of a header for a new request, and throws on none", async () => {
        const sent = signer.sign({ url: `${ORIGIN}/a?b`, method: "POST", body: "c", created: NOW, nonce: "n" });
        const original = await scheme.authenticate(received(sent), NOW * 1000);
        expect(original.ok).to.equal(true);
        let refused = 0;
        for (const [name, value] of sent.headers) {
          for (let index = 0; index < 200; index++) {
            const changed = mutant(Buffer.from(value), [bytes, text], index, 9000).toString("latin1");
            const headers = { get: (wanted: string) => (wanted === name ? changed : sent.headers.get(wanted)) };
            const result = await scheme.authenticate({ ...received(sent), headers }, NOW * 1000);
            // A respelling that still holds has the same nonce, so it is a replay.
            if (result.ok) expect(result, `${name} ${index}`).to.deep.equal(original);
            else {
              expect(result.message, `${name} ${index}`).to.match(/^[ -~]{1,250}$/);
              refused++;
            }
          }
        }
        expect(refused).to.be.above(180 * [...sent.headers].length);
      });

      it("holds for the method and path that were signed, and for no other", async () => {
        const requests = fc.record({
          method: fc.constantFrom("GET", "POST"),
          url: fc.webPath().map((path) => ORIGIN + path),
        });
        const property = fc.asyncProperty(requests, requests, async (one, other) => {
          const sent = signer.sign({ ...one, created: NOW });
          const isSame = one.method === other.method && new URL(one.url).href === new URL(other.url).href;
          expect((await scheme.authenticate(received(sent), NOW * 1000)).ok).to.equal(true);
          expect((await scheme.authenticate(received({ ...sent, ...other }), NOW * 1000)).ok).to.equal(isSame);
        });
        await fc.assert(property, { seed: 10, numRuns: 50 });
      });
    });
  }

  it("throws on no mutant of the JSON in a certificate or a token", async () => {
    const packed = [
      { ...SCHEMES[1], name: "sigilum-agent-cert", encoding: "base64url", from: 0 },
      { ...SCHEMES[2], name: "x-supelock-intent", encoding: "base64", from: 64 },
    ] as const;
    for (const { scheme, signer, name, encoding, from } of packed) {
      const sent = signer.sign({ url: ORIGIN, created: NOW });
      const whole = Buffer.from(sent.headers.get(name)!, encoding);
      for (let index = 0; index < 250; index++) {
        const changed = Buffer.concat([whole.subarray(0, from), mutant(whole.subarray(from), [json], index, 2400)]);
        const result = await scheme.authenticate(
          received(withHeaders(sent, { [name]: changed.toString(encoding) })),
          NOW * 1000,
        );
        expect(result.ok, `${name} ${index}`).to.equal(changed.equals(whole));
      }
    }
  });

  it("gives low trust to a stranger who certifies the same namespace", async () => {
    const stranger = certify({}, { identity: createIdentity("bot"), apiBaseUrl: `${origin}/v1/` });
    await stranger.sigilum.fetch("/orders", { subject: "customer-1" });
    expect(seen[0].request.url).to.equal(`${origin}/v1/orders`);
    expect(seen[0].agent).to.nested.include({
      trust: "low",
      policy: "anonymous",
      "signer.payload.subject": "customer-1",
    });
  });

  it("hands a Supelock intent on", async () => {
    await intents.fetch(origin, { intent: { action: "read_data" } });
    expect(seen[0].agent.signer?.intent).to.equal("read_data");
  });
});
