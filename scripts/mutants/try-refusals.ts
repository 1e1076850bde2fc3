// Runs in the scratch copy, where every refusal has a switch. Each named test runs with all refusals in place, then once
// for each removal that names it, then with all in place again: a test that merely cannot be repeated catches nothing.
import "hardhat/register";
import "../../test/support/parallel-worker";
import path from "node:path";
import hre from "hardhat";
import type { createProvider } from "hardhat/internal/core/providers/construction";
import type { EthereumProvider } from "hardhat/types";
import Mocha from "mocha";
import { isCatch, judge, type Result } from "./judge";
import { loadTests, runTests } from "./mocha";
import { locate, type Removal, type Verdict } from "./removal";
import { originalOf, SWITCH_ACCOUNT, switchAt } from "./switches";

interface Trial {
  removal: Removal;
  id: string;
  intact: Result[];
  removed: Result[];
}

const NONE = "0x0";
let switchedOff = NONE;

export async function tryRefusals(removals: readonly Removal[], report: (verdict: Verdict) => void): Promise<void> {
  const trials = removals.map((removal): Trial => {
    const { source, offset } = locate(removal, originalOf(removal.file));
    return { removal, id: switchAt(removal.file, source, offset), intact: [], removed: [] };
  });
  console.error("Compiling the contracts with a switch on each refusal");
  await hre.run("compile", { quiet: true });
  followNewChains();

  const mocha = loadTests(removals.map(({ testFile }) => testFile));
  const recordsOf = new Map<Mocha.Runnable, Result[][]>();
  arrange(mocha.suite, trials, recordsOf);
  let running: string | undefined;
  await runTests(mocha, (result, test) => {
    if (test.file !== running) console.error(`Running ${path.relative(".", (running = test.file) ?? "")}`);
    const records = recordsOf.get(test);
    if (records) for (const record of records) record.push(result);
    else console.error(`${result.title} failed:`, result.error);
    return false;
  });
  for (const { removal, intact, removed } of trials) report(judge(removal, intact, removed));
}

/** Leaves only the named tests, each with its repetitions, and notes where the result of each goes. */
function arrange(suite: Mocha.Suite, trials: readonly Trial[], recordsOf: Map<Mocha.Runnable, Result[][]>): void {
  for (const test of suite.tests.splice(0)) {
    const named = trials.filter(
      ({ removal }) => path.resolve(removal.testFile) === test.file && removal.title.test(test.fullTitle()),
    );
    if (named.length === 0) continue;
    const body = test.fn as Mocha.AsyncFunc;
    const add = (run: Mocha.AsyncFunc, records: Result[][]): void => {
      const repetition = new Mocha.Test(test.title, run);
      repetition.file = test.file;
      suite.addTest(repetition);
      recordsOf.set(repetition, records);
    };
    const intact = named.map((trial) => trial.intact);
    add(body, intact);
    for (const trial of named) add(without(trial, body), [trial.removed]);
    add(body, intact);
  }
  for (const inner of suite.suites) arrange(inner, trials, recordsOf);
}

function without({ id, removed }: Trial, body: Mocha.AsyncFunc): Mocha.AsyncFunc {
  return async function () {
    if (removed.some(isCatch)) this.skip();
    await switchOff(id, hre.network.provider);
    try {
      await body.call(this);
    } finally {
      await switchOff(NONE, hre.network.provider);
    }
  };
}

async function switchOff(id: string, chain: EthereumProvider): Promise<void> {
  switchedOff = id;
  await chain.send("hardhat_setBalance", [SWITCH_ACCOUNT, id]);
}

/** A test of another chain id starts a chain of its own, which must lack the same refusal. */
function followNewChains(): void {
  const chains = module.require("hardhat/internal/core/providers/construction") as {
    createProvider: typeof createProvider;
  };
  const create = chains.createProvider;
  chains.createProvider = async (...args) => {
    const chain = await create(...args);
    await switchOff(switchedOff, chain);
    return chain;
  };
}
