import { setTimeout as sleep } from "node:timers/promises";

const PATIENCE_MS = 300_000;

export async function until(holds: () => unknown) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await holds())) {
    if (performance.now() > deadline) throw new Error(`This never came true: ${String(holds)}`);
    await sleep(5);
  }
}
