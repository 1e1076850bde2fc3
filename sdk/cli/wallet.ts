import type { Command } from "commander";
import type { Output } from "./output";

export function addWalletCommand(program: Command, output: Output): void {
  program
    .command("wallet")
    .description("the web wallet, which holds a person's documents and makes their proofs")
    .command("build")
    .description("write the wallet as static files, for any https host")
    .requiredOption("--config <file>", "JSON that names the networks which the wallet trusts")
    .requiredOption("--out <folder>", "a new or empty folder, or one that holds an earlier build")
    .action(async (options: { config: string; out: string }) => {
      await (await import("./wallet-build")).buildWallet(options, output);
    });
}
