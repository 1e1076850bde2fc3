import { expect } from "chai";
import { Command } from "commander";
import { createOutput } from "../../sdk/cli/output";
import { addProverCommand } from "../../sdk/cli/prover";
import { startProverServer } from "../../sdk/prover-service/server";
import { refusal } from "../support/refusal";
import { useChannels } from "./channel-support";

describe("passroot prover", function () {
  this.timeout(600_000);
  const { keep, serve } = useChannels();

  it("is unhealthy while the launcher gives no token, and asks it seldom", async () => {
    let asked = 0;
    const attest = () => Promise.reject(new Error(`refusal ${++asked}`));
    const options = { host: "127.0.0.1", port: 0, chainId: 31337, attest, jobs: (await serve()).jobs };
    const { port } = keep(await startProverServer(options));
    const answers = await Promise.all(
      ["health", "health", ""].map((path) => fetch(`http://127.0.0.1:${port}/${path}`)),
    );
    expect([answers.map(({ status }) => status), asked]).to.deep.equal([[503, 503, 404], 1]);
    await refusal(startProverServer({ ...options, port }), "PORT_UNAVAILABLE");
  });

  const SERVER = `--hub 0x${"11".repeat(20)} --rpc http://127.0.0.1:1 --test-attester`;
  const WRONG_CALLS = {
    "--test-attester": "--hub takes an address",
    "--worker": "--worker needs --redis",
    "--worker --redis /absent.sock --relay-budget 1": "--relay-budget is not for a worker",
    [`${SERVER} --redis redis://:hunter2@127.0.0.1:1`]: "goes in PASSROOT_REDIS_URL",
    [`${SERVER} --redis /absent.sock --concurrency 2`]: "--concurrency is for the workers",
    [`${SERVER} --relay-per-hour 1`]: "--relay-per-hour needs --relay-budget",
    [`${SERVER} --relay-budget 0`]: "--relay-budget takes an amount",
    [`${SERVER} --max-jobs many`]: "--max-jobs takes a whole number",
  };
  for (const [call, cause] of Object.entries(WRONG_CALLS)) {
    it(`refuses ${call.replace(`${SERVER} `, "")}`, async () => {
      const program = new Command().exitOverride().configureOutput({ outputError: () => undefined });
      addProverCommand(program, createOutput(true));
      const error = await program
        .parseAsync(["prover", ...call.split(" ")], { from: "user" })
        .catch((thrown) => thrown);
      expect(error.message).to.include(cause).and.not.include("hunter2");
    });
  }
});
