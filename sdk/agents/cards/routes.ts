import { Hono } from "hono";
import { assertKnownOptions, refuseOption } from "../../backend/errors";
import { CACHE_OPTIONS } from "../cache";
import { NODE_OPTIONS, RegistryReader } from "../humans/reader";
import type { RegistryHumansOptions } from "../humans/registry-humans";
import { answerTo } from "../middleware/answers";
import { readFetchBody } from "../middleware/body";
import { refusal, type Refusal } from "../pipeline/scheme";
import { notify } from "../pipeline/settings";
import { answerA2a } from "./a2a";
import { Directory } from "./directory";

export interface AgentCardRoutesOptions extends RegistryHumansOptions {
  /** The agent whose card is this site's own, at `/.well-known/agent-card.json`. */
  agentId?: bigint;
  /** Hears why the registry could not be read, which the caller is not told. */
  onError?: (error: unknown) => unknown;
}

const MAX_CALL_BYTES = 65_536;
const UNAVAILABLE: Refusal = {
  ...refusal(503, "CHECK_UNAVAILABLE", "The agent registry cannot be read now; try again."),
  headers: { "retry-after": "5" },
};
/** All of it is public. No other cache may add to the time that a revocation takes. */
const HEADERS = {
  "access-control-allow-origin": "*",
  "cache-control": "no-store",
  "x-content-type-options": "nosniff",
};

const isRefusal = (outcome: object): outcome is Refusal => "ok" in outcome;

function respond(outcome: object): Response {
  if (!isRefusal(outcome)) return Response.json(outcome, { headers: HEADERS });
  const { headers, body } = answerTo(outcome);
  return new Response(body, { status: outcome.status, headers: { ...headers, ...HEADERS } });
}

/** Self Agent ID's card, info and A2A routes over one agent registry. Mount it with `app.route`, or serve its `fetch`. */
export function agentCardRoutes(options: AgentCardRoutesOptions): Hono {
  assertKnownOptions("agentCardRoutes", options, ["registry", "agentId", "onError", ...NODE_OPTIONS, ...CACHE_OPTIONS]);
  const directory = new Directory(new RegistryReader(options.registry, options), options);
  const report = (error: unknown): void => notify(options.onError, error);
  const app = new Hono();

  app.get("/api/agent/info/:chainId/:agentId", async (c) => respond(await directory.info(c.req.param())));
  app.get("/api/cards/:chainId/:agentId", async (c) => respond(await directory.card(c.req.param())));
  app.get("/.well-known/a2a/:agentId", async (c) => {
    const place = await directory.locate({ agentId: c.req.param("agentId"), chainId: c.req.query("chain") });
    if ("ok" in place) return respond(place);
    // Relative, so that it holds under any mount and takes nothing from `Host`.
    const location = `../../api/cards/${place.chainId}/${place.agentId.toString()}`;
    return new Response(null, { status: 307, headers: { ...HEADERS, location } });
  });
  app.post("/api/a2a", async (c) => {
    const body = await readFetchBody(c.req.raw, MAX_CALL_BYTES);
    return respond("ok" in body ? body : await answerA2a(directory, body, report));
  });
  app.options("/api/a2a", (c) => c.body(null, 204, { ...HEADERS, "access-control-allow-headers": "content-type" }));

  if (options.agentId !== undefined) {
    const agentId = String(options.agentId);
    if (!/^[1-9]\d{0,14}$/.test(agentId)) refuseOption("The option agentId must be the id of a registered agent.");
    app.get("/.well-known/agent-card.json", async () => respond(await directory.card({ agentId })));
  }
  app.onError((error) => {
    report(error);
    return respond(UNAVAILABLE);
  });
  return app;
}
