import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import type { Socket } from "node:net";
import { createInterface } from "node:readline";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { ROOT } from "./cli";

export interface TestDev {
  config: DevConfig;
  child: ChildProcessWithoutNullStreams;
  log: () => string;
}

/** Starts a `passroot dev` on free ports, which ends with this process at the latest. */
export async function startDev(): Promise<TestDev> {
  const args = ["--import", "tsx", "sdk/cli/main.ts", "dev", "--port", "0", "--json"];
  const child = spawn(process.execPath, args, { cwd: ROOT });
  process.once("exit", () => child.kill());
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const [line] = await Promise.race([once(createInterface(child.stdout), "line"), once(child, "close")]);
  const config = JSON.parse(line);
  if (config?.version !== 1) throw new Error(`passroot dev did not start: ${line}\n${log}`);
  return { config, child, log: () => log };
}

async function findDev(): Promise<DevConfig> {
  const running = process.env.PASSROOT_DEV_URL;
  if (running) return (await fetch(new URL("/config.json", running))).json();
  const { config, child } = await startDev();
  for (const handle of [child, child.stdin, child.stdout, child.stderr]) (handle as Socket).unref();
  return config;
}

let shared: Promise<DevConfig> | undefined;

/** The `passroot dev` that the tests of this process share, or the running one whose address is in PASSROOT_DEV_URL. */
export const useDev = (): Promise<DevConfig> => (shared ??= findDev());
