import type { Context, MiddlewareHandler, Next } from "hono";
import type { ResolvedConfig, X511Config } from "./config";
import { createCore, type Identity } from "./gate";
import { ID_HEADER, isSealed, seal, withoutForgedId } from "./http";

export { passroot, self, zkpassport } from "./providers";

interface GatedEnv {
  Variables: { x511: Identity };
}

export interface HonoGate {
  /** Answers the gate's own routes. Give it to `app.use`. */
  verify: MiddlewareHandler;
  /** Lets a verified visitor on, as `c.var.x511`, and challenges any other. */
  verified: MiddlewareHandler<GatedEnv>;
  config: ResolvedConfig;
}

function sealAnswer(c: Context, uniqueId: string): void {
  if (!c.finalized || isSealed(c.res.headers, uniqueId)) return;
  const sealed = seal(c.res, uniqueId);
  // Hono would otherwise copy the old headers over the new.
  c.res = undefined;
  c.res = sealed;
}

function admit(c: Context<GatedEnv>, next: Next, uniqueId: string): Promise<void> {
  c.req.raw = withoutForgedId(c.req.raw);
  c.set("x511", { uniqueId });
  // Most answers are made by `c` and so are born sealed, which spares them a copy.
  c.header("cache-control", "no-store");
  c.header(ID_HEADER, uniqueId);
  return next().then(() => sealAnswer(c, uniqueId));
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

    verified(c, next) {
      if (admitted?.has(c)) return next();
      // Placed before `verify`, it must not challenge the gate's own routes.
      const own = gate.route(c.req.raw);
      if (own) return own;
      const known = gate.recall(c.req.raw);
      if (known !== undefined) return admit(c, next, known);
      return gate.check(c.req.raw).then(async (visitor) => {
        if (typeof visitor !== "string") return visitor.response;
        admitted?.add(c);
        await admit(c, next, visitor);
        return undefined;
      });
    },
  };
}
