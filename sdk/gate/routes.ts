import { GateError } from "./errors";
import { createEvents } from "./events";
import { failure, OWN_HEADERS } from "./http";
import { begin, claim, takeCallback } from "./proofs";
import { publicError, type Site } from "./site";

interface Route {
  method: "GET" | "POST";
  /** A wallet calls from its own origin. It sends no cookie, and learns only whether its own proof passed. */
  isCrossOrigin?: true;
  answer(request: Request): Promise<Response>;
}

const ROUTE_NAME = /\/(?:sse|claim|(?:verify|begin)\/[a-z\d-]+)(?=\?|$)/;

const PREFLIGHT = {
  "access-control-allow-origin": "*",
  "access-control-allow-methods": "POST",
  "access-control-allow-headers": "content-type",
  ...OWN_HEADERS,
};

async function serve(site: Site, route: Route, request: Request): Promise<Response> {
  if (route.isCrossOrigin && request.method === "OPTIONS")
    return new Response(null, { status: 204, headers: PREFLIGHT });
  let response: Response;
  if (request.method === route.method) {
    response = await route.answer(request).catch((error: unknown) => failure(publicError(site, error)));
  } else {
    response = failure(new GateError("METHOD_NOT_ALLOWED", `This route takes only ${route.method}.`));
    response.headers.set("allow", route.method);
  }
  if (route.isCrossOrigin) response.headers.set("access-control-allow-origin", "*");
  return response;
}

/** Answers the gate's own routes, and gives nothing, at once, for any other request. */
export function createRouter(site: Site): (request: Request) => Promise<Response> | undefined {
  const routes = new Map<string, Route>([
    ["/sse", { method: "GET", answer: createEvents(site) }],
    ["/claim", { method: "POST", answer: (request) => claim(site, request) }],
  ]);
  for (const [name, provider] of site.providers) {
    const callback = (request: Request): Promise<Response> => takeCallback(site, provider, request);
    if (provider.verify) routes.set(`/verify/${name}`, { method: "POST", isCrossOrigin: true, answer: callback });
    if (provider.begin)
      routes.set(`/begin/${name}`, { method: "POST", answer: (request) => begin(site, provider, request) });
  }

  return (request) => {
    // Every request of the app comes by here, and most are spared the parsing of their URL.
    if (!ROUTE_NAME.test(request.url)) return undefined;
    const { pathname, searchParams } = new URL(request.url);
    const name = ROUTE_NAME.exec(pathname)?.[0] ?? "";
    const tag = searchParams.get("gate");
    // The tag holds where a proxy or a mount has changed the prefix, and where two gates share a base path.
    const isOurs = tag === null ? pathname === site.base + name : tag === site.tag;
    const route = isOurs ? routes.get(name) : undefined;
    return route && serve(site, route, request);
  };
}
