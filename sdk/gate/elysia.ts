// Elysia reads a hook's source to learn what it needs. So each hook here is plainly `async`, and none passes its whole
// context on, which would make Elysia parse the body of every request.
import type { AnyElysia, Elysia } from "elysia";
import type { ResolvedConfig, X511Config } from "./config";
import { createCore, type Identity } from "./gate";
import { ID_HEADER, isCacheHeader, seal, sealHeaders, withoutForgedId } from "./http";

export { passroot, self, zkpassport } from "./providers";

interface HookContext {
  request: Request;
  store: object;
  set: { headers: object };
  headers?: Record<string, unknown>;
}

type Hook = (context: HookContext) => Promise<Response | undefined>;

const identityIn = (store: object): Identity | undefined => (store as { x511?: Identity }).x511;

/** Elysia's store is one object for all requests. This view of it adds one request's visitor, and shares the rest. */
const storeWith = (store: object, identity: Identity): object =>
  new Proxy(store, {
    get: (shared, key): unknown => (key === "x511" ? identity : Reflect.get(shared, key)),
    has: (shared, key) => key === "x511" || key in shared,
  });

/**
 * Seals the headers whenever they are read. Elysia reads them last, after the handler has returned or thrown.
 * The `Cache-Control` of a `Response` that no hook sees wins over ours, but no cache may reuse one that has `Vary: *`.
 */
function keepSealed(set: HookContext["set"], uniqueId: string): void {
  const ours = { "cache-control": "no-store", vary: "*", [ID_HEADER]: uniqueId };
  let { headers } = set;
  Object.defineProperty(set, "headers", {
    // A copy, since a handler may assign one object for all its visitors.
    set(replacement: object) {
      headers = replacement instanceof Headers ? new Headers(replacement) : { ...replacement };
    },
    get() {
      if (headers instanceof Headers) {
        sealHeaders(headers, uniqueId);
        headers.set("vary", "*");
      } else {
        for (const name of Object.keys(headers)) {
          if (isCacheHeader(name) || Object.hasOwn(ours, name.toLowerCase())) Reflect.deleteProperty(headers, name);
        }
        Object.assign(headers, ours);
      }
      return headers;
    },
  });
}

function addHooks(app: Elysia, verify: Hook, verified: Hook) {
  return app
    .onRequest(verify)
    .onBeforeHandle(verified)
    .resolve(({ store }) => ({ x511: identityIn(store) as Identity }))
    .onAfterHandle(({ store, responseValue }) => {
      const identity = identityIn(store);
      // The headers of a handler's own `Response` win over those in `set`.
      return identity && responseValue instanceof Response ? seal(responseValue, identity.uniqueId) : undefined;
    });
}

export interface ElysiaGate {
  /** For `.use`: both hooks, the visitor as `x511` with its type, and `no-store` on a handler's own `Response`. */
  gated: (app: AnyElysia) => ReturnType<typeof addHooks>;
  /** For `.onRequest`: answers the gate's own routes. */
  verify: Hook;
  /** For `.onBeforeHandle`: lets a verified visitor on, as `store.x511`, and challenges any other. */
  verified: Hook;
  config: ResolvedConfig;
}

/**
 * A gate for Elysia: `new Elysia().use(gated).get("/adults", ({ x511 }) => x511.uniqueId)`.
 * @throws GateError `INVALID_OPTION`, which names the option.
 */
export function x511(config: X511Config): ElysiaGate {
  const gate = createCore(config);
  // A request may meet a one-shot gate twice, for its group and for its route, and has but one pass.
  const admitted = gate.config.mode.type === "one-shot" ? new WeakSet<object>() : undefined;

  const verify: Hook = async (context) => {
    context.request = withoutForgedId(context.request);
    return await gate.route(context.request);
  };

  const verified: Hook = async (context) => {
    if (admitted?.has(context.set)) return undefined;
    const visitor = gate.recall(context.request) ?? (await gate.check(context.request));
    if (typeof visitor !== "string") return visitor.response;
    admitted?.add(context.set);
    context.request = withoutForgedId(context.request);
    delete context.headers?.["x-verification-id"];
    context.store = storeWith(context.store, { uniqueId: visitor });
    keepSealed(context.set, visitor);
    return undefined;
  };

  return { config: gate.config, verify, verified, gated: (app) => addHooks(app as Elysia, verify, verified) };
}
