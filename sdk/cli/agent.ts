import type { Command } from "commander";
import type { Output } from "./output";

const HOME = ["--home <dir>", "where identities are kept (default: SIGILUM_HOME, or else ~/.sigilum)"] as const;

export function addAgentCommand(program: Command, output: Output): void {
  const agent = program.command("agent").description("keep the keys that an agent signs its requests with");

  agent
    .command("init")
    .description("make an identity, or show the one that is there")
    .argument("<namespace>", "its name: 3 to 64 letters, digits and hyphens")
    .option(...HOME)
    .option("--force", "make a new key even if there is one; the old file is kept beside the new")
    .action(async (namespace: string, options: { home?: string; force?: boolean }) =>
      (await import("./agent-run")).init(namespace, options, output),
    );

  agent
    .command("list")
    .description("show the identities, and what is wrong with any")
    .option(...HOME)
    .action(async (options: { home?: string }) => (await import("./agent-run")).list(options, output));

  agent
    .command("jwks")
    .description("print an identity's public key as a JWKS, for a server that checks Web Bot Auth")
    .argument("[namespace]", "default: SIGILUM_NAMESPACE, or else the only one")
    .option(...HOME)
    .action(async (namespace: string | undefined, options: { home?: string }) =>
      (await import("./agent-run")).jwks(namespace, options, output),
    );
}
