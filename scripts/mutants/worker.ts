// Runs in the scratch copy: `worker.ts VERDICTS_FILE [ONLY...]`.
import { writeFileSync } from "node:fs";
import type { Verdict } from "./removal";
import { choose } from "./table";
import { tryConstraints } from "./try-constraints";
import { tryRefusals } from "./try-refusals";

async function main([verdictsFile, ...only]: string[]): Promise<void> {
  if (verdictsFile === undefined) throw new Error("Name the file for the verdicts.");
  const verdicts: Verdict[] = [];
  const report = (verdict: Verdict): void => {
    verdicts.push(verdict);
    console.error(`${verdict.outcome.padEnd(9)} ${verdict.name}\n          ${verdict.detail}`);
  };
  const { constraints, refusals } = choose(only);
  await tryConstraints(constraints, report);
  if (refusals.length > 0) await tryRefusals(refusals, report);
  writeFileSync(verdictsFile, JSON.stringify(verdicts));
}

// The prover's threads would keep the process alive.
main(process.argv.slice(2)).then(
  () => process.exit(0),
  (error: unknown) => {
    console.error(error);
    process.exit(1);
  },
);
