import Mocha from "mocha";
import type { Result } from "./judge";

/** Loads test files afresh, so that they keep nothing from an earlier run, and runs none of them yet. */
export function loadTests(files: Iterable<string>): Mocha {
  const mocha = new Mocha({ timeout: 300_000, reporter: Mocha.reporters.Base });
  for (const file of new Set(files)) {
    const location = require.resolve(`../../${file}`);
    Reflect.deleteProperty(require.cache, location);
    mocha.suite.emit("pre-require", globalThis, location, mocha);
    module.require(location);
  }
  return mocha;
}

/** Reports each test that ran, and each hook that failed. `onResult` ends the run by returning true. */
export function runTests(mocha: Mocha, onResult: (result: Result, test: Mocha.Runnable) => boolean): Promise<void> {
  return new Promise((resolve) => {
    const runner = mocha.run(() => {
      runner.dispose();
      resolve();
    });
    const report = (test: Mocha.Runnable, error?: Error): void => {
      if (onResult({ title: test.fullTitle(), error }, test)) runner.abort();
    };
    runner.on("pass", report).on("fail", report);
  });
}
