import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { expect } from "chai";
import { keccak256, parseEther, toHex } from "viem";
import { privateKeyToAddress } from "viem/accounts";
import { readIdentityPath } from "../../sdk/client/disclose";
import { prepareRegistration, register } from "../../sdk/client/register";
import { identityOf } from "../../sdk/documents/document";
import { hashSecret, randomSecret } from "../../sdk/encoding/identity";
import { remoteProver } from "../../sdk/holder/remote/node";
import { TEST_IMAGE_DIGEST } from "../../sdk/testing/attester";
import { startTestLauncher } from "../../sdk/testing/launcher";
import { TEST_ISSUER } from "../../sdk/testing/people";
import { deployPassroot, type TestStack } from "../../sdk/testing/stack";
import { attester } from "../attestation/token-support";
import { ROOT } from "../support/cli";
import { startRedis } from "../support/redis";
import { serveRpc } from "../support/rpc";
import { useChannels } from "./channel-support";

const RELAY_KEY = keccak256(toHex("the relay's account in the prover command's test"));

describe("passroot prover, as a process", function () {
  this.timeout(600_000);
  const { keep, between } = useChannels();

  let made: Promise<TestStack> | undefined;
  const deployed = () => (made ??= deployPassroot());

  /** Starts the command, and waits for its result. `stop` gives its log. */
  async function start(flags: string[], secrets: object) {
    const command = ["--import", "tsx", "sdk/cli/main.ts", "prover", "--json", ...flags];
    const env = { ...process.env, PASSROOT_REDIS_URL: undefined, ...secrets };
    const child = spawn(process.execPath, command, { cwd: ROOT, env });
    keep({ close: () => child.kill("SIGKILL") });
    const ended = once(child, "close");
    let log = "";
    child.stderr.on("data", (chunk) => (log += chunk));
    const [line] = await Promise.race([
      once(createInterface(child.stdout), "line"),
      ended.then(() => expect.fail(log)),
    ]);
    async function stop() {
      child.kill("SIGTERM");
      expect(await ended).to.deep.equal([0, null]);
      return log.trim().split("\n");
    }
    return { result: JSON.parse(line), stop };
  }

  async function jobOf(number: string) {
    const [{ client, hub }, document] = [await deployed(), TEST_ISSUER.issue("kyc", { number })];
    const prepared = await prepareRegistration(client, {
      hub,
      identity: identityOf(document),
      signer: TEST_ISSUER.signer,
    });
    return { document, secretHash: hashSecret(randomSecret()), ...prepared };
  }

  it("proves and relays a registration once, across a cut, and stops on SIGTERM", async () => {
    const { client, hub, provider, chainId } = await deployed();
    const relayAccount = privateKeyToAddress(RELAY_KEY);
    await client.waitForTransactionReceipt({
      hash: await client.sendTransaction({ to: relayAccount, value: parseEther("1") }),
    });
    const [rpc, launcher] = [keep(await serveRpc(provider)), keep(await startTestLauncher({ attester: attester() }))];
    const flags = ["--hub", hub, "--rpc", rpc.url, "--launcher", launcher.socketPath, "--port", "0"];
    const { result, stop } = await start([...flags, "--relay-budget", "1"], { PASSROOT_RELAY_KEY: RELAY_KEY });
    const { url, ...printed } = result;
    const attestation = { rootKeyHash: launcher.rootKeyHash, images: [TEST_IMAGE_DIGEST] };
    expect(printed).to.deep.equal({ attestation, chainId, standIn: true, relayAccount });

    const job = await jobOf("TEST00001");
    const [identity, { secretHash }] = [identityOf(job.document), job];
    const network = await between(url);
    const channel = keep(await remoteProver({ url: network.url, attestation, chainId }).connect());
    const onProgress = () => network.heard.length === 1 && network.cut();
    const registration = await channel.proveRegistration(job, { onProgress });
    expect(network.heard.length).to.be.above(1);
    // Proofs are randomised, so an equal one was not made again.
    expect(await channel.proveRegistration(job)).to.deep.equal(registration);
    expect(await channel.relay(registration)).to.equal(await channel.relay(registration));
    expect(await client.getTransactionCount({ address: relayAccount })).to.equal(1);
    expect(await readIdentityPath(client, { hub, identity, secretHash })).to.include({ index: 0 });

    const health = await fetch(`${url.replace("ws", "http")}/health`);
    expect(await health.json()).to.include({ healthy: true, chainId, relays: true });
    expect(await stop()).to.deep.equal(["prove: done", "prove: done", "relay: done", "relay: done", "Stopped."]);
  });

  it("hands a job to a worker through Redis", async function () {
    const redis = await startRedis(this);
    keep({ close: redis.stop });
    const { client, hub, provider } = await deployed();
    const secrets = { PASSROOT_REDIS_URL: redis.socket, PASSROOT_QUEUE_KEY: "ab".repeat(32) };
    const flags = ["--hub", hub, "--rpc", keep(await serveRpc(provider)).url, "--test-attester", "--port", "0"];
    const [server, worker] = await Promise.all([start(flags, secrets), start(["--worker"], secrets)]);
    const channel = keep(await remoteProver(server.result).connect());
    const registration = await channel.proveRegistration(await jobOf("TEST00002"));
    expect((await register(client, { hub, registration })).status).to.equal("success");
    const logs = await Promise.all([server.stop(), worker.stop()]);
    expect(logs.join()).not.to.match(/TEST00002|SPECIMEN|abab/);
  });
});
