import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { ROOT } from "./cli";

/** Starts a `passroot gateway` on a free port, which ends with this process at the latest. A refusal is thrown. */
export async function runGateway(flags: string[], env: Record<string, string> = {}) {
  const args = ["--import", "tsx", "sdk/cli/main.ts", "gateway", "--port", "0", "--json", ...flags];
  const inherited = Object.entries(process.env).filter(([name]) => !/^(PASSROOT|SUPELOCK)_/.test(name));
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...Object.fromEntries(inherited), ...env } });
  const kill = () => child.kill();
  process.once("exit", kill);
  const ended = once(child, "close").then(([status]) => (process.off("exit", kill), status as number | null));
  let log = "";
  child.stderr.on("data", (text) => (log += text));

  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended.then(() => ["{}"])]);
  const { error, ...started } = JSON.parse(line);
  if (!started.url) throw Object.assign(new Error(error?.message ?? log), { code: error?.code, status: await ended });
  return {
    ...(started as { url: string; origins: string[]; schemes: string[]; store: string; metricsUrl: string | null }),
    port: Number(new URL(started.url).port),
    child,
    log: () => log,
    /** Gives the exit status. */
    stop: () => (kill(), ended),
  };
}
