// A verified request against the same Hono route with no gate, over loopback. The server and the load each have a
// process, and short rounds alternate, so that whatever else the machine does falls on all sides alike.
import { fork } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import path from "node:path";
import type { Servers, Side } from "./gate.child";
import { median, rounded, type Measurement } from "./measurement";

const BUDGET = 0.7;
const CONNECTIONS = 32;
/** Rounds are counted in requests and not in time, so that a busy machine warms the compiler up just as far. */
const REQUESTS_PER_CONNECTION = 40;
const WARM_UP_ROUNDS = 8;
const ROUNDS = 41;
const SIDES: Side[] = ["bare", "gated", "floor"];

/** What one request took, in microseconds of the clock and of the server's CPU. */
type Cost = Record<"clock" | "cpu", number>;

/** Gives a function that sends one round's requests in turn. `node:http` would be slower than the server. */
function openConnection(port: number, cookie: string): () => Promise<void> {
  const request = Buffer.from(`GET /adults HTTP/1.1\r\nHost: localhost\r\nCookie: ${cookie}\r\n\r\n`);
  const socket = connect({ port, host: "127.0.0.1", noDelay: true }).unref();
  let [left, text] = [0, ""];
  socket.on("error", () => undefined);
  socket.on("data", (chunk) => {
    text += chunk.toString("latin1");
    if (!"HTTP/1.1 200".startsWith(text.slice(0, 12))) socket.destroy(new Error(`It answered ${text.slice(0, 12)}.`));
    if (!text.endsWith("\r\n\r\nWelcome")) return;
    text = "";
    if (--left > 0) socket.write(request);
    else socket.emit("round");
  });
  return async () => {
    left = REQUESTS_PER_CONNECTION;
    socket.write(request);
    await once(socket, "round", { signal: AbortSignal.timeout(60_000) });
  };
}

export const gate: Measurement = {
  name: "gate",
  async run() {
    const server = fork(path.join(__dirname, "gate.child.ts"), { execArgv: ["--import", "tsx"] });
    const reply = async (): Promise<unknown> =>
      (await once(server, "message", { signal: AbortSignal.timeout(60_000) }))[0];
    const cpuMicros = (): Promise<number> => (server.send("cpu"), reply() as Promise<number>);
    try {
      const { ports, cookie } = (await reply()) as Servers;
      const sides = SIDES.map((side) => ({
        side,
        connections: Array.from({ length: CONNECTIONS }, () => openConnection(ports[side], cookie)),
      }));
      const costOf = async (connections: (() => Promise<void>)[]): Promise<Cost> => {
        const [cpuBefore, started] = [await cpuMicros(), performance.now()];
        await Promise.all(connections.map((send) => send()));
        const [micros, count] = [1000 * (performance.now() - started), CONNECTIONS * REQUESTS_PER_CONNECTION];
        return { clock: micros / count, cpu: ((await cpuMicros()) - cpuBefore) / count };
      };

      const rounds: Record<Side, Cost>[] = [];
      for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
        const costs: Partial<Record<Side, Cost>> = {};
        // Each side follows both others alike, whose garbage it collects, and never itself, which would find warm caches.
        const order = round % 2 === 0 ? sides : [...sides.slice(0, 1), ...sides.slice(1).reverse()];
        for (const { side, connections } of order) costs[side] = await costOf(connections);
        if (round >= 0) rounds.push(costs as Record<Side, Cost>);
      }

      const share = (side: Side, of: keyof Cost): number =>
        rounded(median(rounds.map((costs) => costs.bare[of] / costs[side][of])), 2);
      const cpuOf = (side: Side): number => rounded(median(rounds.map((costs) => costs[side].cpu)));
      const gateThroughput = share("gated", "clock");
      const figures = {
        ratios: {
          gateThroughput,
          gateByCpu: share("gated", "cpu"),
          gateFloorThroughput: share("floor", "clock"),
          gateFloorByCpu: share("floor", "cpu"),
        },
        gateCpuMicros: { bare: cpuOf("bare"), floor: cpuOf("floor"), verified: cpuOf("gated") },
      };
      const miss = `ratios.gateThroughput is ${gateThroughput}, under its budget of ${BUDGET}.`;
      return { figures, misses: gateThroughput >= BUDGET ? [] : [miss] };
    } finally {
      server.kill();
    }
  },
};
