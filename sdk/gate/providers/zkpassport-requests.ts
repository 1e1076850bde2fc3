// The open requests of zkpassport(). Its SDK runs in a child process: it logs, and it leaves errors unhandled that an
// unreachable bridge or a malformed message causes, which would end the server.
import { fork, type ChildProcess } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Policy } from "../../encoding/policy";
import { GateError } from "../errors";
import type { Challenge } from "../provider";

export interface Settings {
  sdkPath: string;
  origin: string;
  policy: Policy;
  scope: string;
  appName: string;
  bridgeUrl: string | undefined;
  mockPassport: boolean;
}

/** Requests go by a serial number, since one challenge may have several in turn. */
export type Order = { serial: number } & ({ type: "open"; challengeId: string } | { type: "close" });
export type Report = { serial: number } & ({ type: "link"; link: string } | { type: "end"; uniqueId?: string });

interface OpenRequest {
  challengeId: string;
  onLink: (link: string) => void;
  onEnd: (uniqueId?: string) => void;
}

/** Each holds a WebSocket. */
const MAX_OPEN = 200;

export class ZkPassportRequests {
  readonly #open = new Map<number, OpenRequest>();
  #child: ChildProcess | undefined;
  #serial = 0;

  constructor(private readonly settings: Settings) {}

  /** Gives the app's link. It replaces any earlier request for the challenge, and ends with the challenge. */
  async open({ id: challengeId, expiresAt }: Challenge, settle: (uniqueId: string) => Promise<void>): Promise<string> {
    const [earlier] = [...this.#open].find(([, request]) => request.challengeId === challengeId) ?? [];
    if (earlier === undefined && this.#open.size >= MAX_OPEN) {
      throw new GateError("TOO_MANY_REQUESTS", "Too many visitors are using ZKPassport: try again in a few minutes.");
    }
    const serial = ++this.#serial;
    return new Promise((onLink, reject) => {
      const expiry = setTimeout(() => this.#end(serial), expiresAt * 1000 - Date.now()).unref();
      const onEnd = (uniqueId?: string): void => {
        clearTimeout(expiry);
        reject(new GateError("PROVIDER_FAILED", "ZKPassport's SDK did not load, or could not reach its bridge."));
        // The challenge may have closed, or its store be down. The visitor's page shows either.
        if (uniqueId !== undefined) settle(uniqueId).catch(() => undefined);
      };
      this.#open.set(serial, { challengeId, onLink, onEnd });
      if (earlier !== undefined) this.#end(earlier);
      this.#send({ type: "open", serial, challengeId });
    });
  }

  #end(serial: number, uniqueId?: string): void {
    this.#open.get(serial)?.onEnd(uniqueId);
    if (!this.#open.delete(serial) || !this.#child) return;
    if (this.#open.size > 0) this.#send({ type: "close", serial });
    else {
      this.#child.kill();
      this.#child = undefined;
    }
  }

  #send(order: Order): void {
    // A send fails only to a process that has ended, which is reported.
    (this.#child ??= this.#start()).send(order, () => undefined);
  }

  #start(): ChildProcess {
    const extension = path.extname(__filename);
    const child = fork(path.join(__dirname, `zkpassport.child${extension}`), [JSON.stringify(this.settings)], {
      execArgv: extension === ".ts" ? ["--import", pathToFileURL(require.resolve("tsx")).href] : [],
      stdio: ["ignore", "ignore", "ignore", "ipc"],
    });
    const onLost = (): void => {
      if (this.#child !== child) return;
      this.#child = undefined;
      for (const serial of this.#open.keys()) this.#end(serial);
    };
    child.on("error", onLost).on("exit", onLost);
    child.on("message", (report: Report) => {
      if (report.type === "link") this.#open.get(report.serial)?.onLink(report.link);
      else this.#end(report.serial, report.uniqueId);
    });
    // An abandoned request must not keep a server from ending.
    child.unref();
    child.channel?.unref();
    return child;
  }
}
