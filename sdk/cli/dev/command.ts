import type { Command } from "commander";
import type { Output } from "../output";

export function addDevCommand(program: Command, output: Output): void {
  program
    .command("dev")
    .description("run a local chain with the contracts, test people, a wallet and an example dApp")
    .option(
      "--port <number>",
      "the port on 127.0.0.1 for JSON-RPC; the wallet and the dApp take the next two; 0 takes any that are free",
      "8545",
    )
    .action(async ({ port }: { port: string }, command: Command) => {
      if (!/^\d{1,5}$/.test(port) || Number(port) > 65_533) command.error("--port takes a number from 0 to 65533");
      await (await import("./run")).runDev(Number(port), output);
    });
}
