// Serves one route in three ways, and tells its parent how much CPU time it has used.
import { randomUUID } from "node:crypto";
import { serve } from "@hono/node-server";
import { Hono, type Context, type MiddlewareHandler } from "hono";
import type { ChallengeView, Provider } from "../../sdk/gate";
import { x511 } from "../../sdk/gate/hono";

/** `floor` checks nothing. It has a gate's two middlewares and two headers, and so shows what Hono takes for those. */
export type Side = "bare" | "floor" | "gated";

export interface Servers {
  ports: Record<Side, number>;
  cookie: string;
}

const DOMAIN = "https://example.com";

/** Checks no proof. It only opens the session, and takes no part in a request that is measured. */
const usher: Provider = {
  name: "usher",
  start: () => ({
    terms: "benchmark",
    offer: () => ({ label: "Benchmark" }),
    begin: (_challenge, settle) => settle(randomUUID()).then(() => DOMAIN),
  }),
};

/** A connection rests while the other sides have their rounds. */
const serverOptions = { keepAliveTimeout: 600_000 };

const listen = (app: Pick<Hono, "fetch">): Promise<number> =>
  new Promise((resolve) =>
    serve({ fetch: app.fetch, hostname: "127.0.0.1", port: 0, serverOptions }, ({ port }) => resolve(port)),
  );

async function main(): Promise<void> {
  const { verify, verified } = x511({
    domain: DOMAIN,
    basePath: "/x511",
    mode: { type: "session", ttl: 3600 },
    disclosures: { minAge: 18 },
    providers: [usher],
  });
  const welcome = (c: Context): Response => c.text("Welcome");
  const bare = new Hono().get("/adults", welcome);
  const gated = new Hono().use(verify).get("/adults", verified, welcome);
  const id = "0".repeat(64);
  const addHeaders: MiddlewareHandler = (c, next) => {
    c.header("cache-control", "no-store");
    c.header("x-verification-id", id);
    return next();
  };
  const floor = new Hono().use((_c, next) => next()).get("/adults", addHeaders, welcome);
  const ports = { bare: await listen(bare), floor: await listen(floor), gated: await listen(gated) };

  const challenge = await gated.request("/adults", { headers: { accept: "application/json" } });
  const { offers, claimUrl, token } = (await challenge.json()) as ChallengeView;
  const post = { method: "POST", headers: { origin: DOMAIN }, body: JSON.stringify({ token }) };
  await gated.request(offers[0]?.beginUrl ?? "", post);
  const cookie = (await gated.request(claimUrl, post)).headers.get("set-cookie")?.split(";")[0] ?? "";

  process.on("message", () => {
    const { user, system } = process.cpuUsage();
    process.send?.(user + system);
  });
  process.on("disconnect", () => process.exit());
  process.send?.({ ports, cookie } satisfies Servers);
}

void main();
