import { mock } from "node:test";
import { setImmediate } from "node:timers/promises";

/** Stops `Date` and `setTimeout` for each test of a suite, and gives the function that moves them on. */
export function useClock() {
  beforeEach(() => mock.timers.enable({ apis: ["Date", "setTimeout"], now: Date.UTC(2026, 0, 1) }));
  afterEach(() => mock.timers.reset());
  return async (seconds: number, step = seconds) => {
    for (let passed = 0; passed < seconds; passed += step) {
      await setImmediate();
      mock.timers.tick(1000 * step);
    }
    await setImmediate();
  };
}
