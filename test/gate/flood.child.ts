// Abandons 100,000 challenges in a process of its own, whose heap holds nothing else.
import { setImmediate } from "node:timers/promises";
import { MemorySessionAdapter, x511 } from "../../sdk/gate";
import { appWith, configWith, DOMAIN, Visitor } from "./support";

async function heapMb() {
  await setImmediate();
  gc!();
  return process.memoryUsage().heapUsed / 1e6;
}

async function main() {
  const sessionAdapter = new MemorySessionAdapter();
  const [app, { verified }] = [appWith({ sessionAdapter }), x511(configWith({ sessionAdapter }))];
  const [alice, bob] = [await new Visitor(app).enter(), new Visitor(app)];
  const proven = await bob.proven();
  const request = new Request(`${DOMAIN}/adults`, { headers: { accept: "application/json" } });

  const [before, grownMb] = [await heapMb(), [] as number[]];
  for (let count = 1; count <= 100_000; count++) {
    await verified(request);
    if (count % 100 === 0) await setImmediate();
    if (count % 50_000 === 0) grownMb.push(Number(((await heapMb()) - before).toFixed(1)));
  }
  const timers = process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;
  const entries = sessionAdapter.size;
  const statuses = [await alice.status(), (await bob.claim(proven)).status];
  console.log(JSON.stringify({ grownMb, entries, statuses, timers }));
}

void main();
