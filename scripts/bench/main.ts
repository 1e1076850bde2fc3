// Runs every measurement. Exits with 1 when one misses its budget.
import { Command, Option } from "commander";
import { agents } from "./agents";
import { constraints } from "./constraints";
import { gas } from "./gas";
import { gate } from "./gate";
import type { Figures, Measurement } from "./measurement";
import { proofCheck } from "./proof-check";
import { proving } from "./proving";
import { sanctions } from "./sanctions";
import { service } from "./service";
import { treeSync } from "./tree-sync";

const MEASUREMENTS: Measurement[] = [constraints, gas, proofCheck, sanctions, treeSync, gate, agents, service, proving];

async function bench({ json, only }: { json?: boolean; only?: string[] }): Promise<void> {
  const all: Figures = {};
  for (const measurement of MEASUREMENTS.filter(({ name }) => only?.includes(name) ?? true)) {
    console.error(`Measuring ${measurement.name}`);
    const { figures, misses } = await measurement.run();
    for (const [section, values] of Object.entries(figures)) all[section] = { ...all[section], ...values };
    for (const miss of misses) console.error(miss);
    if (misses.length > 0) process.exitCode = 1;
  }
  const lines = Object.entries(all).flatMap(([section, values]) => [
    section,
    ...Object.entries(values).map(([name, value]) => `  ${name.padEnd(28)}${value}`),
  ]);
  console.log(json ? JSON.stringify(all) : lines.join("\n"));
}

void new Command("bench")
  .description("Measure passroot against its budgets")
  .option("--json", "print the figures alone, as JSON")
  .addOption(new Option("--only <names...>", "measure just these").choices(MEASUREMENTS.map(({ name }) => name)))
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .action(bench)
  .parseAsync();
