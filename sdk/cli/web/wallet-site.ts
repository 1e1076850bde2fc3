import { readFile } from "node:fs/promises";
import type { WalletConfig } from "../../holder/browser/config";
import { BROWSER_CIRCUITS, calculatorFile } from "../../holder/browser/protocol";
import { loadPage, type SiteFiles } from "./pages";

export type BrowserCircuit = (typeof BROWSER_CIRCUITS)[number];

export const LOOPBACK_SOURCES = "http://localhost:* http://127.0.0.1:*";

/** A wallet runs its own code and no other. It may call any address that a request could name, to send the result. */
export function contentSecurityPolicy({ networks }: WalletConfig): string {
  const provers = networks.flatMap(({ prover }) => (prover ? new URL(prover.url).origin : []));
  return [
    "default-src 'none'",
    "script-src 'self' 'wasm-unsafe-eval'",
    // snarkjs starts its threads from a blob.
    "worker-src 'self' blob:",
    "style-src 'self'",
    "img-src 'self' data: blob:",
    ["connect-src 'self' https:", LOOPBACK_SOURCES, ...provers].join(" "),
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
}

/** In the page itself, the policy holds on a host that sets no headers. */
function withPolicy(html: Uint8Array | string = "", policy: string): string {
  const [text, charset] = [Buffer.from(html).toString(), /<meta charset[^>]*>/];
  if (!charset.test(text)) throw new Error("The wallet's page has no <meta charset> for its policy to follow.");
  const content = policy.replace(/["&]/g, (character) => `&#${character.charCodeAt(0)};`);
  return text.replace(
    charset,
    (tag) => `${tag}\n    <meta http-equiv="Content-Security-Policy" content="${content}" />`,
  );
}

/** All that a host serves of a wallet. `wasmFileOf` finds a circuit's witness calculator. */
export async function walletSite(
  config: WalletConfig,
  wasmFileOf: (circuit: BrowserCircuit) => Promise<string> | string,
): Promise<SiteFiles> {
  const files = new Map(await loadPage("wallet"));
  files.set("index.html", withPolicy(files.get("index.html"), contentSecurityPolicy(config)));
  files.set("config.json", `${JSON.stringify(config, null, 2)}\n`);
  for (const circuit of BROWSER_CIRCUITS) files.set(calculatorFile(circuit), await readFile(await wasmFileOf(circuit)));
  return files;
}
