import type { Context, MiddlewareHandler } from "hono";
import type { ResolvedConfig, X511Config } from "./config";
import { createCore, type Identity, type Verified } from "./gate";
import { ID_HEADER, isSealed, withoutForgedId } from "./http";

export { passroot, self, zkpassport } from "./providers";

export interface HonoGate {
  /** Answers the gate's own routes. Give it to `app.use`. */
  verify: MiddlewareHandler;
  /** Lets a verified visitor on, as `c.var.x511`, and challenges any other. */
  verified: MiddlewareHandler<{ Variables: { x511: Identity } }>;
  config: ResolvedConfig;
}

function sealAnswer(c: Context, visitor: Verified): void {
  if (!c.finalized || isSealed(c.res.headers, visitor.uniqueId)) return;
  const sealed = visitor.seal(c.res);
  // Hono would otherwise copy the old headers over the new.
  c.res = undefined;
  c.res = sealed;
}

/**
 * A gate for Hono: `app.use(verify).get("/adults", verified, handler)`.
 * @throws GateError `INVALID_OPTION`, which names the option.
 */
export function x511(config: X511Config): HonoGate {
  const gate = createCore(config);
  // A request may meet a one-shot gate twice, for its group and for its route, and has but one pass.
  const admitted = gate.config.mode.type === "one-shot" ? new WeakSet<object>() : undefined;
  return {
    config: gate.config,

    verify(c, next) {
      c.req.raw = withoutForgedId(c.req.raw);
      return gate.route(c.req.raw) ?? next();
    },

    async verified(c, next) {
      if (admitted?.has(c)) return next();
      // Placed before `verify`, it must not challenge the gate's own routes.
      const own = gate.route(c.req.raw);
      if (own) return own;
      const result = await gate.verified(c.req.raw);
      if (result.type === "pending") return result.response;

      admitted?.add(c);
      c.req.raw = result.request;
      c.set("x511", { uniqueId: result.uniqueId });
      // Most answers are made by `c` and so are born sealed, which spares them a copy.
      c.header("cache-control", "no-store");
      c.header(ID_HEADER, result.uniqueId);
      await next();
      sealAnswer(c, result);
      return undefined;
    },
  };
}
