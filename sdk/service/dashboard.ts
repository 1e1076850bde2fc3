import { getMimeType } from "hono/utils/mime";
import type { ServiceApp } from "./context";
import { notFound } from "./errors";

const HOME = "/dashboard/";

/** The page runs its own script, talks to this service alone, turns no text into markup, and cannot be framed. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
];

const HEADERS = {
  "Content-Security-Policy": POLICY.join("; "),
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Referrer-Policy": "same-origin",
};

type Files = ReadonlyMap<string, Uint8Array | string>;

/** Serves the owner's pages. `loadFiles` is called when they are first wanted. */
export function addDashboard(app: ServiceApp, loadFiles: () => Promise<Files>): void {
  let files: Promise<Files> | undefined;
  const load = (): Promise<Files> =>
    (files ??= loadFiles().catch((error: unknown) => {
      files = undefined;
      throw error;
    }));

  // To the configured origin, since a passkey works under no other name of this server.
  app.on("GET", ["/", "/dashboard"], (c) => c.redirect(`${c.var.parts.origin}${HOME}`));
  app.on("GET", [HOME, `${HOME}:name`], async (c) => {
    const name = c.req.path === HOME ? "index.html" : c.req.param("name");
    const content = (await load()).get(name);
    if (content === undefined) throw notFound("file");
    const body = typeof content === "string" ? content : new Uint8Array(content);
    return c.body(body, 200, { ...HEADERS, "Content-Type": getMimeType(name) ?? "application/octet-stream" });
  });
}
