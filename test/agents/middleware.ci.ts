import type { RequestListener } from "node:http";
import { text } from "node:stream/consumers";
import { getRequestListener } from "@hono/node-server";
import { expect } from "chai";
import express from "express";
import { Hono } from "hono";
import { fetchAgents, honoAgents } from "../../sdk/agents/middleware/fetch";
import { expressAgents } from "../../sdk/agents/middleware/node";
import type { AgentFacts, Pipeline } from "../../sdk/agents/pipeline/types";
import { createAgent, createWorld, ORIGIN, send, serve, START, useCleanup, type Call } from "./pipeline-support";

type Handle = (agent: AgentFacts, body: string) => object;
const listenerOf = (fetch) => getRequestListener(fetch, { overrideGlobalObjects: false });

/** With `early`, something reads the body before the middleware does. */
const APPS: Record<string, (pipeline: Pipeline, handle: Handle, early: boolean) => RequestListener> = {
  Hono: (pipeline, handle, early) =>
    listenerOf(
      new Hono()
        .use(async (c, next) => (early && (await c.req.text()), next()))
        .use("/api/*", honoAgents(pipeline))
        .all("*", async (c) => c.json(handle(c.var.agent, await c.req.text()))).fetch,
    ),
  Express: (pipeline, handle, early) =>
    express()
      .use(early ? express.text({ type: () => true }) : (_request, _response, next) => next())
      .use("/api", expressAgents(pipeline), express.text({ type: () => true, limit: "1mb" }))
      .use((request, response) => void response.json(handle(response.locals.agent, request.body ?? ""))),
  "a fetch handler": (pipeline, handle, early) => {
    const guarded = fetchAgents<[unknown]>(pipeline, async (request, agent) =>
      Response.json(handle(agent, await request.text())),
    );
    return listenerOf(async (request: Request, env) => (early && (await request.text()), guarded(request, env)));
  },
};

const bot = createAgent("bot");
const MAX = 300_000;
const CHUNKED = { "transfer-encoding": "chunked" };

for (const [name, app] of Object.entries(APPS)) {
  describe(`the agent middleware for ${name}`, () => {
    const later = useCleanup();
    const post = (body: string, headers = {}) => bot.sign({ method: "POST", target: "/api/a", body, headers });

    async function start(early = false) {
      const policy = { agent: { rate_limit: "9/minute" }, anonymous: { allowed_paths: ["/api/open/*"] } };
      const { pipeline } = createWorld(policy, { maxBodyBytes: MAX });
      const handled: AgentFacts[] = [];
      const { port, close } = await serve(app(pipeline, (agent, body) => (handled.push(agent), { body }), early));
      later(close);
      return { handled, call: (call: Call) => send(port, call) };
    }

    it("gives the handler the facts, and the caller Supelock's headers", async () => {
      const { handled, call } = await start();
      const { headers } = await call(bot.sign({ target: "/api/a%20b?q='1'", intent: "read" }));
      const signer = { scheme: "own", actor: "own:bot", key: bot.key, intent: "read", payload: { intent: "read" } };
      expect(handled[0]).to.deep.include({ trust: "high", actor: "own:bot", address: "127.0.0.1", signer });
      expect(headers).to.include({
        "x-supelock-trust": "high",
        "x-supelock-policy": "agent",
        "x-supelock-ratelimit-remaining": "8",
        "x-supelock-ratelimit-reset": String(START / 1000 + 60),
      });
    });

    it("leaves a body of any allowed size readable, in either framing", async () => {
      const { call } = await start();
      for (const body of ["", '{ "a":  "é" }', "x".repeat(MAX)]) {
        for (const headers of [{}, CHUNKED]) expect((await call(post(body, headers))).json).to.deep.equal({ body });
      }
    });

    it("keeps what it refuses from the handler", async () => {
      const { handled, call } = await start();
      const tooLong = "x".repeat(MAX + 1);
      const refused: [Call, number, string][] = [
        [{ ...post("a"), body: "b" }, 401, "BAD_SIGNATURE"],
        [post(tooLong, { connection: "keep-alive" }), 413, "BODY_TOO_LARGE"],
        [post(tooLong, { connection: "keep-alive", ...CHUNKED }), 413, "BODY_TOO_LARGE"],
        [{ method: "POST", target: "/api/open/a", body: tooLong, headers: CHUNKED }, 413, "BODY_TOO_LARGE"],
        [{ target: "/api/open/../shut" }, 403, "PATH_NOT_ALLOWED"],
        [{ target: "/api/shut/../open/a" }, 403, "PATH_NOT_ALLOWED"],
        [{ target: "/api/open/..%2fshut" }, 403, "PATH_NOT_ALLOWED"],
      ];
      for (const [request, status, code] of refused) {
        const answer = await call(request);
        expect([answer.status, answer.json.code]).to.deep.equal([status, code]);
      }
      expect(handled).to.deep.equal([]);
    });

    it("limits unsigned callers by their socket, whatever they claim", async () => {
      const { handled, call } = await start();
      const from = (n: number) => call({ target: "/api/open/a", headers: { "x-forwarded-for": `192.0.2.${n}` } });
      const [, , { status, headers }] = [await from(1), await from(2), await from(3)];
      expect([status, headers["retry-after"], headers["x-supelock-trust"]]).to.deep.equal([429, "60", "low"]);
      expect(handled.map(({ trust }) => trust)).to.deep.equal(["low", "low"]);
    });

    it("does not take a body that was read before it for an empty one", async () => {
      const { call } = await start(true);
      expect((await call({ ...post(""), body: "added" })).json.code).to.equal("BODY_ALREADY_READ");
    });
  });
}

describe("the agent middleware", () => {
  const later = useCleanup();

  it("sets Supelock's variables, and its headers on an immutable response", async () => {
    const app = new Hono()
      .use(honoAgents(createWorld().pipeline, { peerOf: () => "192.0.2.9" }))
      .get("/away", () => Response.redirect(ORIGIN))
      .get("/", ({ var: v, json }) => json([v.supelock_trust, v.supelock_actor, v.supelock_payload, v.agent.address]));
    const { headers } = bot.sign({ scheme: "supelock", intent: "a" });
    expect(await (await app.request("/", { headers })).json()).to.eql(["high", "bot", { intent: "a" }, "192.0.2.9"]);
    expect((await app.request("/away")).headers.get("x-supelock-trust")).to.equal("low");
  });

  it("leaves Node's stream to a handler that comes to it late", async () => {
    const app = express()
      .use(expressAgents(createWorld().pipeline), (_request, _response, next) => void setImmediate(next))
      .use(async (request, response) => void response.send(await text(request)));
    const { port, close } = await serve(app);
    later(close);
    for (const body of ["", "some"]) {
      const answer = await send(port, bot.sign({ method: "POST", body, headers: CHUNKED }));
      expect(answer).to.include({ status: 200, body });
    }
  });
});
