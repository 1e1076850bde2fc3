import { once } from "node:events";
import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { startGateway, type GatewayOptions } from "../../sdk/agents/gateway/gateway";
import { rateLimitWebhook } from "../../sdk/agents/gateway/webhook";
import { refusal } from "../support/refusal";
import { until } from "../support/until";
import { adult, createAgent, createWorld, open, send, serve, times, useCleanup } from "./pipeline-support";

describe("the gateway", () => {
  const later = useCleanup();
  const bot = createAgent("bot");

  async function start(answer: RequestListener = (_, response) => response.end("ok"), more?: Partial<GatewayOptions>) {
    const seen: { request: IncomingMessage; response: ServerResponse; body: string }[] = [];
    const upstream = await serve(async (request, response) => {
      seen.push({ request, response, body: await text(request) });
      answer(request, response);
    });
    later(upstream.close);
    const { pipeline, humans } = createWorld({ agent: { human: true }, anonymous: { allowed_paths: ["/", "/a/*"] } });
    humans.set(bot.key, adult());
    const gateway = await startGateway({ pipeline, upstream: upstream.url, port: 0, graceMs: 0, ...more });
    later(gateway.close);
    return { ...gateway, seen, upstream };
  }

  it("passes on the request as it was signed, with the facts", async () => {
    const { port, seen, upstream } = await start();
    const headers = { "transfer-encoding": "chunked", authorization: "Bearer a" };
    const call = bot.sign({ method: "POST", target: "/x/../y%2f?q='", body: "é", intent: "a\r\nb: ü%", headers });
    expect(await send(port, call)).to.include({ status: 200, body: "ok" });
    const [{ request, body }] = seen;
    expect([request.method, request.url, body]).to.deep.equal([call.method, call.target, "é"]);
    expect(request.headers).to.deep.equal({
      authorization: "Bearer a",
      connection: "keep-alive",
      "content-length": "2",
      host: `127.0.0.1:${upstream.port}`,
      "x-own": call.headers["x-own"],
      "x-forwarded-for": "127.0.0.1",
      "x-forwarded-host": "api.example",
      "x-forwarded-proto": "https",
      "x-passroot-trust": "high",
      "x-passroot-policy": "agent",
      "x-passroot-actor": "own:bot",
      "x-passroot-scheme": "own",
      "x-passroot-key": bot.key,
      "x-passroot-intent": "a%0D%0Ab:%20%C3%BC%25",
      "x-passroot-payload": Buffer.from(JSON.stringify({ intent: "a\r\nb: ü%" })).toString("base64url"),
      "x-passroot-human": "7",
      "x-passroot-agent-id": "1",
      "x-passroot-older-than": "18",
      "x-passroot-sanctions-clear": "true",
    });
  });

  it("lets a caller neither forge a fact nor take one away", async () => {
    const { port, seen } = await start();
    const names = `X-Passroot-Trust x_passroot_actor X.Passroot.Human x-supelock-trust sigilum-namespace forwarded
      x-self-agent-address x_forwarded_for x-real-ip x-original-url proxy proxy-authorization te upgrade x-hop`;
    const forged = Object.fromEntries(names.split(/\s+/).map((name) => [name, "forged"]));
    await send(port, createAgent().sign({ headers: { ...forged, connection: "X-Hop, x-passroot-trust" } }));
    const { headers } = seen[0].request;
    expect(JSON.stringify(headers)).not.to.include("forged");
    expect(Object.entries(headers).filter(([name]) => name.includes("passroot"))).to.deep.equal([
      ["x-passroot-trust", "low"],
      ["x-passroot-policy", "anonymous"],
    ]);
  });

  it("frames the body of a GET, and does not use that connection again", async () => {
    const { port, seen } = await start();
    await send(port, { body: "abc", headers: { "content-length": "3", connection: "content-length" } });
    expect(seen[0].body).to.equal("abc");
    expect(seen[0].request.headers).to.include({ "content-length": "3", connection: "close" });
  });

  it("sends the upstream nothing that it refuses", async () => {
    const { port, seen } = await start();
    expect((await send(port, { target: "/a/%2e%2e/b" })).json.code).to.equal("PATH_NOT_ALLOWED");
    const coded = { method: "POST", body: "a", headers: { "transfer-encoding": "gzip, chunked" } };
    expect((await send(port, coded)).json.code).to.equal("UNKNOWN_TRANSFER_CODING");
    expect(seen).to.deep.equal([]);
  });

  it("returns the upstream's status and headers, less those of the hop", async () => {
    const own = { location: "/b", "set-cookie": ["a=1", "b=2"] };
    const extra = { connection: "x-hop", "x-hop": "1", "x-supelock-trust": "high" };
    const { port } = await start((_, response) => response.writeHead(302, { ...own, ...extra }).end());
    const { status, headers } = await send(port);
    expect(status).to.equal(302);
    expect(headers).to.deep.include({ ...own, "x-supelock-trust": "low" });
    expect(headers).not.to.have.property("x-hop");
  });

  it("streams an answer, and hangs up on the upstream when the caller leaves", async () => {
    const { port, seen } = await start((_, response) => response.write("first"));
    const answer = await open(port);
    expect(String(await once(answer, "data"))).to.equal("first");
    answer.destroy();
    await once(seen[0].response, "close");
  });

  it("does not let half an answer look whole", async () => {
    const { port, seen } = await start((_, response) => response.write("half"));
    const answer = await open(port);
    seen[0].response.destroy();
    expect(await text(answer).catch(({ code }) => code)).to.equal("ECONNRESET");
  });

  it("answers 502 for an upstream that hangs up, and 504 for a silent one", async () => {
    const broken = await start((_, response) => response.destroy());
    expect((await send(broken.port)).json.code).to.equal("UPSTREAM_FAILED");
    const silent = await start(() => undefined, { upstreamTimeoutMs: 50 });
    expect((await send(silent.port)).json.code).to.equal("UPSTREAM_TIMED_OUT");
  });

  it("serves metrics on their own port only", async () => {
    const { port, metricsUrl } = await start(undefined, { metrics: { port: 0 } });
    expect((await send(port, bot.sign({ target: "/metrics" }))).body).to.equal("ok");
    expect(await (await fetch(metricsUrl!)).text()).to.include('policy="agent",outcome="ALLOWED"} 1');
  });

  it("finishes an answer that is under way when it stops", async () => {
    const { port, seen, close } = await start(() => undefined, { graceMs: 600_000 });
    const pending = send(port, { headers: { connection: "keep-alive" } });
    await until(() => seen.length);
    const closed = close();
    seen[0].response.end("late");
    expect((await pending).body).to.equal("late");
    await closed;
  });

  it("cuts an endless answer off when the grace is over", async () => {
    const { port, close } = await start((_, response) => response.write("on"));
    const read = text(await open(port)).catch(({ code }) => code);
    await close();
    expect(await read).to.equal("ECONNRESET");
  });

  it("does not start on a port in use, or before an upstream with a path", async () => {
    const { port, pipeline, upstream } = await start();
    await refusal(startGateway({ pipeline, upstream: upstream.url, port }), "PORT_UNAVAILABLE");
    await refusal(startGateway({ pipeline, upstream: `${upstream.url}/v1`, port: 0 }), "INVALID_OPTION");
  });

  it("posts a window's first refusal to a webhook, and at most eight at a time", async () => {
    const { upstream, seen } = await start();
    const hook = rateLimitWebhook(upstream.url, () => expect.fail("not delivered"));
    const event = { policy: "anonymous", address: "192.0.2.1", limit: 2, resetAtMs: 1 };
    await hook({ ...event, first: false });
    expect(seen).to.have.length(0);
    await Promise.all(times(9, () => hook({ ...event, first: true })));
    expect(seen).to.have.length(8);
    expect(JSON.parse(seen[0].body)).to.deep.equal({ version: 1, event: "rate_limited", ...event });
  });
});
