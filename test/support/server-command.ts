import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { ROOT } from "./cli";

const SETTINGS = /^(PASSROOT_|SUPELOCK_|SIGILUM_|DATABASE_URL|PG)/;

/** Starts a command that serves on a free port, and ends with this process at the latest. A refusal is thrown. */
export async function runServer<Started>(command: string, flags: string[], env: Record<string, string>) {
  const args = ["--import", "tsx", "sdk/cli/main.ts", command, "--port", "0", "--json", ...flags];
  const inherited = Object.entries(process.env).filter(([name]) => !SETTINGS.test(name));
  const child = spawn(process.execPath, args, { cwd: ROOT, env: { ...Object.fromEntries(inherited), ...env } });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  const ended = once(child, "close").then(([status]) => (process.off("exit", kill), status as number | null));
  let log = "";
  child.stderr.on("data", (text) => (log += text));

  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), ended.then(() => ["{}"])]);
  const { error, ...started } = JSON.parse(line);
  if (!started.url) throw Object.assign(new Error(error?.message ?? log), { code: error?.code, status: await ended });
  return {
    ...(started as Started & { url: string }),
    port: Number(new URL(started.url).port),
    child,
    log: () => log,
    /** Gives the exit status. */
    stop: (signal: NodeJS.Signals = "SIGTERM") => (child.kill(signal), ended),
  };
}
