// Takes security checks out, one at a time, and shows that a test fails each time. Exits with 1 if none does.
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { Command } from "commander";
import { createOutput } from "../../sdk/cli/output";
import type { Verdict } from "./removal";
import { makeScratch, runInScratch } from "./scratch";
import { choose } from "./table";

interface Options {
  json?: boolean;
  only?: string[];
  scratch?: string;
}

const VERDICTS_FILE = "verdicts.json";

function tryRemovals({ only = [], scratch }: Options): Verdict[] {
  const root = scratch ? path.resolve(scratch) : mkdtempSync(path.join(tmpdir(), "passroot-mutants-"));
  try {
    makeScratch(root);
    runInScratch(root, "worker.ts", [VERDICTS_FILE, ...only]);
    return JSON.parse(readFileSync(path.join(root, VERDICTS_FILE), "utf8")) as Verdict[];
  } finally {
    if (!scratch) rmSync(root, { recursive: true, force: true });
  }
}

function mutants(options: Options, command: Command): void {
  for (const text of options.only ?? []) {
    if (Object.values(choose([text])).flat().length === 0) command.error(`No removal has "${text}" in its name.`);
  }
  const startedAt = Date.now();
  const verdicts = tryRemovals(options);
  const seconds = Math.round((Date.now() - startedAt) / 1000);

  const count = (wanted: Verdict["outcome"]): number => verdicts.filter(({ outcome }) => outcome === wanted).length;
  const counts = {
    tried: verdicts.length,
    caught: count("caught"),
    redundant: count("redundant"),
    survived: count("survived"),
    broken: count("broken"),
  };
  const failures = verdicts.filter(({ outcome }) => outcome === "survived" || outcome === "broken");
  const summary = Object.entries(counts).map(([name, value]) => `${value} ${name}`);
  const lines = [
    ...failures.map(({ outcome, name }) => `${outcome}: ${name}`),
    `${summary.join(", ")}, in ${seconds} s`,
  ];
  createOutput(options.json ?? false).result({ ...counts, seconds, verdicts }, lines.join("\n"));
  if (failures.length > 0) process.exitCode = 1;
}

new Command("test:mutants")
  .description("Remove each security check of a table in a scratch copy, and see a test fail")
  .option("--json", "print the result alone, as JSON")
  .option("--only <texts...>", "try just the removals with one of these in their file's path or their text")
  .option("--scratch <folder>", "keep the copy here, so that the next run compiles only what has changed")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(mutants)
  .parse();
