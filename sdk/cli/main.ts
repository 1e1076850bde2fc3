#!/usr/bin/env -S node --import tsx
import { CommanderError } from "commander";
import { isPassrootError } from "../encoding/errors";
import { createOutput } from "./output";
import { createProgram } from "./program";

const EXIT = { success: 0, refusal: 1, wrongCall: 2 } as const;

const json = process.argv.includes("--json");
const output = createOutput(json);

function fail(code: string, message: string, status: number): number {
  if (json) output.result({ error: { code, message } }, message);
  else process.stderr.write(`${message}\n`);
  return status;
}

async function main(): Promise<number> {
  try {
    await createProgram(output).parseAsync();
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
