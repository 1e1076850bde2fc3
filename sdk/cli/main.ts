#!/usr/bin/env -S node --import tsx
import { Command, CommanderError } from "commander";
import { isPassrootError } from "../encoding/errors";
import { addAttestationCommand } from "./attestation";
import { addDemoCommand } from "./demo/command";
import { addDevCommand } from "./dev/command";
import { addFoundryCommand } from "./foundry/command";
import { addInspectCommand } from "./inspect";
import { addKycCommand } from "./kyc";
import { createOutput } from "./output";
import { addPolicyCommand } from "./policy";
import { addProverCommand } from "./prover";
import { addSanctionsCommand } from "./sanctions";
import { addTreeCommand } from "./tree";
import { addTrustCommand } from "./trust";
import { addUpdaterCommand } from "./updater";
import { addWalletCommand } from "./wallet";

const EXIT = { success: 0, refusal: 1, wrongCall: 2 } as const;

const json = process.argv.includes("--json");
const output = createOutput(json);

// Each command imports its work only when it runs, so that help and refusals are quick.
const program = new Command("passroot")
  .description("Identity checks in zero knowledge.")
  .option("--json", "print the result alone on stdout, as JSON; progress goes to stderr")
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: () => undefined })
  .exitOverride();

addDemoCommand(program, output);
addDevCommand(program, output);
addFoundryCommand(program, output);
addInspectCommand(program, output);
addSanctionsCommand(program, output);
addTreeCommand(program, output);
addTrustCommand(program, output);
addKycCommand(program, output);
addAttestationCommand(program, output);
addUpdaterCommand(program, output);
addWalletCommand(program, output);
addProverCommand(program, output);
addPolicyCommand(program, output);

function fail(code: string, message: string, status: number): number {
  if (json) output.result({ error: { code, message } }, message);
  else process.stderr.write(`${message}\n`);
  return status;
}

async function main(): Promise<number> {
  try {
    await program.parseAsync();
    return Number(process.exitCode ?? EXIT.success);
  } catch (error) {
    if (isPassrootError(error)) return fail(error.code, error.message, EXIT.refusal);
    if (!(error instanceof CommanderError)) {
      return fail(
        "UNEXPECTED",
        `Unexpected failure: ${error instanceof Error ? error.message : "no cause"}`,
        EXIT.refusal,
      );
    }
    if (error.exitCode === 0) return EXIT.success;
    const cause = error.code === "commander.help" ? "name a command" : error.message.replace(/^error: /, "");
    return fail("WRONG_CALL", `Wrong call: ${cause.replaceAll("\n", " ")} (see --help).`, EXIT.wrongCall);
  }
}

// A reader that stops early, such as `head`, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => process.exit(error.code === "EPIPE" ? 0 : EXIT.refusal));

// The prover's worker threads would keep the process alive, so it exits once stdout has drained.
void main().then((status) => process.stdout.write("", () => process.exit(status)));
