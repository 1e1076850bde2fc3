import { expect } from "chai";
import { parseEther, publicActions } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import { stackModule } from "../../ignition/stack";
import { addSigner } from "../../sdk/client/governance";
import { documentSigner, identityOf } from "../../sdk/documents/document";
import { hashSecret } from "../../sdk/encoding/identity";
import { signerLeaf } from "../../sdk/encoding/signer";
import { startProving } from "../../sdk/holder/machine/flow";
import { createNodeProver } from "../../sdk/holder/node/prover";
import type { RegistrationJob } from "../../sdk/holder/ports";
import { encodeJob } from "../../sdk/holder/wire";
import { startLocalChain, type LocalChain } from "../../sdk/local/chain";
import { deployLocally } from "../../sdk/local/deploy";
import { checkJob } from "../../sdk/prover-service/jobs/check";
import { createRelay } from "../../sdk/prover-service/relay/relay";
import { loadManifest } from "../../sdk/prover/keys/manifest";
import { localClient } from "../../sdk/testing/local-client";
import { readRecording, RECORDING_DATE, RECORDING_SECRET, RECORDING_TIME } from "../../sdk/testing/recordings";
import { readSample } from "../../sdk/testing/samples";
import { startProverService } from "../support/prover-service";
import { confirmed, reaches } from "./machine-support";
import { walletWith } from "./machine-world";

// A large circuit takes minutes, so the service answers with a recorded proof, and the job that it was given must be the
// very one that was recorded. The channel, the checks, the relay and the verifier are the real ones.
describe("the proving machine, with a document that is too large for the device", function () {
  this.timeout(600_000);
  const closers: (() => unknown)[] = [];
  let chain: LocalChain, client, hub, relay;

  before(async () => {
    chain = await startLocalChain({ time: RECORDING_TIME });
    client = (await localClient(chain.provider)).extend(publicActions);
    ({ hub } = await deployLocally(chain.provider, stackModule(loadManifest()), { from: client.account.address }));
    const account = privateKeyToAccount(generatePrivateKey());
    await client.waitForTransactionReceipt({
      hash: await client.sendTransaction({ to: account.address, value: parseEther("9") }),
    });
    relay = await createRelay({ client, account, hub, consumers: [], maxSpendPerDay: parseEther("9") });
    closers.push(relay.close, chain.stop);
  });
  after(async () => {
    for (const close of closers) await close();
  });

  const samples = [
    ["a passport", "registerRsa2048"],
    ["an ID card", "registerRsa3072"],
    ["an Aadhaar", "registerAadhaar"],
  ] as const;
  for (const [name, circuit] of samples) {
    it(`registers ${name} through the prover service and its relay, with no account`, async () => {
      const document = await readSample(circuit);
      const [{ documentType }, signer] = [identityOf(document), documentSigner(document)];
      await addSigner(client, { hub, documentType, signer });
      const given: string[] = [];
      async function run(job: RegistrationJob) {
        await checkJob(client, hub, job);
        given.push(encodeJob(job));
        return { documentType, circuit, proof: readRecording(circuit) };
      }
      const service = await startProverService({ jobs: { run, close: async () => undefined }, relay });
      closers.unshift(service.close);
      const options = {
        wallet: { ...(await walletWith(document)), getSecret: async () => RECORDING_SECRET },
        network: { client, hub },
        deviceProver: createNodeProver({ memoryBytes: 2 ** 30 }),
        remoteProver: service.prover(),
      };

      const end = await confirmed(startProving(options));
      expect(end.review).to.deep.equal({
        documentType,
        registration: { provedOn: "remote", sentBy: "relay", submitsSigner: false },
      });
      expect((await client.getTransactionReceipt({ hash: end.registrationHash })).status).to.equal("success");
      // A second flow finds the leaf, and so has nothing to ask or to prove.
      await reaches(startProving(options), "completed");
      const signerPath = { root: signerLeaf(signer), index: 0, siblings: [] };
      const recorded = { document, secretHash: hashSecret(RECORDING_SECRET), signerPath, date: RECORDING_DATE };
      expect(given).to.deep.equal([encodeJob(recorded)]);
    });
  }
});
