import { Command } from "commander";
import { addAgentCommand } from "./agent";
import { addAttestationCommand } from "./attestation";
import { addDemoCommand } from "./demo/command";
import { addDevCommand } from "./dev/command";
import { addFoundryCommand } from "./foundry/command";
import { addGatewayCommand } from "./gateway/command";
import { addInspectCommand } from "./inspect";
import { addKycCommand } from "./kyc";
import type { Output } from "./output";
import { addPolicyCommand } from "./policy";
import { addProverCommand } from "./prover";
import { addSanctionsCommand } from "./sanctions";
import { addServeCommand } from "./serve";
import { addTreeCommand } from "./tree";
import { addTrustCommand } from "./trust";
import { addUpdaterCommand } from "./updater";
import { addWalletCommand } from "./wallet";

/** Each command imports its work only when it runs, so that help and refusals are quick. */
export function createProgram(output: Output): Command {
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
  addAgentCommand(program, output);
  addPolicyCommand(program, output);
  addGatewayCommand(program, output);
  addServeCommand(program, output);
  return program;
}
