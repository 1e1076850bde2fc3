import type { Argument, Command, Option } from "commander";
import { createOutput } from "../../sdk/cli/output";
import { createProgram } from "../../sdk/cli/program";

function describeArgument(argument: Argument): string {
  const name = `${argument.name()}${argument.variadic ? "..." : ""}`;
  return argument.required ? `<${name}>` : `[${name}]`;
}

function describeOption({ flags, mandatory, argChoices, envVar }: Option): string {
  const notes = [mandatory && "required", argChoices?.join("|"), envVar && `$${envVar}`].filter(Boolean);
  return `  ${flags}${notes.length > 0 ? ` (${notes.join(", ")})` : ""}`;
}

function describe(command: Command, parents: string[]): string[] {
  const words = [...parents, command.name()];
  const usage = [...words, ...command.registeredArguments.map(describeArgument)].join(" ");
  const own = [usage, ...command.options.map(describeOption).sort()].join("\n");
  return [own, ...command.commands.flatMap((child) => describe(child, words))];
}

/** Every command, with its arguments and flags. */
export function reportCommands(): string {
  return describe(createProgram(createOutput(false)), [])
    .sort()
    .join("\n\n");
}
