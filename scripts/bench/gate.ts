// A verified request against the same Hono route with no gate, over loopback. The server and the load each have a
// process, and short rounds alternate, so that whatever else the machine does falls on both sides alike.
import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import path from "node:path";
import type { Servers } from "./gate.child";
import { rounded, type Measurement } from "./measurement";

const BUDGET = 0.7;
const CONNECTIONS = 32;
const WARM_UP_MS = 1500;
const ROUNDS = 15;
const ROUND_MS = 250;

/** Keeps one request in flight until the time is up. `node:http` would be slower than the server, and hide the gate. */
function drive(port: number, cookie: string, untilMs: number): Promise<number> {
  const request = Buffer.from(`GET /adults HTTP/1.1\r\nHost: localhost\r\nCookie: ${cookie}\r\n\r\n`);
  return new Promise((resolve, reject) => {
    let [answered, text] = [0, ""];
    const socket = connect({ port, host: "127.0.0.1", noDelay: true }, () => socket.write(request));
    socket.on("error", reject).on("close", () => resolve(answered));
    socket.setTimeout(10_000, () => socket.destroy(new Error("The server did not answer.")));
    socket.on("data", (chunk) => {
      text += chunk.toString("latin1");
      if (!"HTTP/1.1 200".startsWith(text.slice(0, 12))) socket.destroy(new Error(`It answered ${text.slice(0, 12)}.`));
      if (!text.endsWith("\r\n\r\nWelcome")) return;
      [answered, text] = [answered + 1, ""];
      if (performance.now() < untilMs) socket.write(request);
      else socket.end();
    });
  });
}

const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

export const gate: Measurement = {
  name: "gate",
  async run() {
    const server = fork(path.join(__dirname, "gate.child.ts"), { execArgv: ["--import", "tsx"] });
    const reply = async (): Promise<unknown> =>
      (await once(server, "message", { signal: AbortSignal.timeout(60_000) }))[0];
    const cpuMicros = (): Promise<number> => (server.send("cpu"), reply() as Promise<number>);
    try {
      const { ports, cookie } = (await reply()) as Servers;
      const round = async (port: number, ms: number): Promise<{ perSecond: number; micros: number }> => {
        const [cpuBefore, started] = [await cpuMicros(), performance.now()];
        const counts = await Promise.all(Array.from({ length: CONNECTIONS }, () => drive(port, cookie, started + ms)));
        const count = counts.reduce((sum, each) => sum + each);
        const perSecond = (1000 * count) / (performance.now() - started);
        return { perSecond, micros: ((await cpuMicros()) - cpuBefore) / count };
      };

      for (const port of Object.values(ports)) await round(port, WARM_UP_MS);
      const pairs = [];
      while (pairs.length < ROUNDS) {
        pairs.push({ bare: await round(ports.bare, ROUND_MS), gated: await round(ports.gated, ROUND_MS) });
      }

      const gateThroughput = rounded(median(pairs.map(({ bare, gated }) => gated.perSecond / bare.perSecond)), 2);
      const gateByCpu = rounded(median(pairs.map(({ bare, gated }) => bare.micros / gated.micros)), 2);
      const figures = {
        ratios: { gateThroughput, gateByCpu },
        gateCpuMicros: {
          bare: rounded(median(pairs.map(({ bare }) => bare.micros))),
          verified: rounded(median(pairs.map(({ gated }) => gated.micros))),
        },
      };
      const miss = `ratios.gateThroughput is ${gateThroughput}, under its budget of ${BUDGET}.`;
      return { figures, misses: gateThroughput >= BUDGET ? [] : [miss] };
    } finally {
      server.kill();
    }
  },
};
