import type { Command } from "commander";
import type { Output } from "./output";

export function addPolicyCommand(program: Command, output: Output): void {
  program
    .command("policy")
    .description("work with the policy file for agents")
    .command("check")
    .description("say what a policy file allows, or which line is wrong")
    .argument("[file]", "the file (default: SUPELOCK_POLICY_PATH, or supelock.yaml)")
    .action(async (file: string | undefined) => {
      const { checkPolicy } = await import("./policy-check");
      checkPolicy(file, output);
    });
}
