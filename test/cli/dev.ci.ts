import { expect } from "chai";
import type { ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { createPublicClient, createWalletClient, http, sha256, webSocket } from "viem";
import type { DevConfig } from "../../sdk/cli/dev/config";
import {
  downloadSanctionsTrees,
  hashSecret,
  prepareRegistration,
  readIdentityPath,
  readKeyHash,
  readRequest,
  verify,
} from "../../sdk/client";
import { documentSigner, identityOf, type IdentityDocument } from "../../sdk/documents/document";
import { readDocument } from "../../sdk/documents/read-document";
import { parseWalletConfig } from "../../sdk/holder/browser/config";
import { fetchTestPerson, listTestPeople } from "../../sdk/holder/browser/test-people";
import { proveDisclosure } from "../../sdk/prover";
import { passroot, ROOT } from "../support/cli";
import { startDev } from "../support/dev";
import { refusal } from "../support/refusal";

describe("passroot dev", () => {
  let child: ChildProcessWithoutNullStreams;
  let config: DevConfig;
  let log: () => string;

  before(async () => {
    ({ child, config, log } = await startDev());
    expect(config).to.include({ version: 1, chainId: 31337 });
  });
  after(() => child?.kill());

  const wallet = () => createWalletClient({ account: config.accounts[1], transport: http(config.rpcUrl) });
  const readTrees = () =>
    downloadSanctionsTrees(wallet(), { hub: config.hub, documentType: "passport", url: config.treesUrl });

  /** What a front end does, from the served files alone. */
  async function proveAs(name: string) {
    const { hub, consumer, scopeSeed, peopleUrl, accounts } = config;
    const person = (await (await fetch(peopleUrl)).json()).people[name];
    const identity = { ...person.identity, signerKeyHash: BigInt(person.identity.signerKeyHash) };
    const secret = BigInt(person.secret);
    const request = await readRequest(wallet(), {
      hub,
      consumer,
      scopeSeed,
      user: accounts[1],
      reveal: ["nationality"],
    });
    const identityPath = await readIdentityPath(wallet(), { hub, identity, secretHash: hashSecret(secret) });
    return proveDisclosure({ identity, secret, identityPath, request, sanctions: await readTrees() });
  }

  it("serves people who fail the example's policy, each in their own way", async () => {
    await refusal(proveAs("minor"), "POLICY_NOT_MET");
    await refusal(proveAs("expired"), "DOCUMENT_EXPIRED");
    await refusal(proveAs("sanctioned"), "SANCTIONED");
  });

  const readNetwork = async () =>
    parseWalletConfig(await (await fetch(`${config.walletUrl}config.json`)).text()).networks[0];
  const prepare = (document: IdentityDocument) =>
    prepareRegistration(wallet(), {
      hub: config.hub,
      identity: identityOf(document),
      signer: documentSigner(document),
    });

  it("serves the wallet under a strict policy, and the dApp on another origin", async () => {
    const { walletUrl, dappUrl, rpcUrl } = config;
    expect(new Set([walletUrl, dappUrl, rpcUrl].map((url) => new URL(url).origin)).size).to.equal(3);
    const policy = (await fetch(walletUrl)).headers.get("content-security-policy");
    expect(policy).to.include("default-src 'none'; script-src 'self' 'wasm-unsafe-eval';");
    expect(policy).to.include("frame-ancestors http://localhost:* http://127.0.0.1:*");
    expect(await (await fetch(`${dappUrl}config.json`)).json()).to.deep.equal(config);
    expect((await fetch(`${walletUrl}..%2f..%2fpackage.json`)).status).to.equal(404);
  });

  it("serves the proving keys that its chain names", async () => {
    const { keysUrl, hub } = await readNetwork();
    for (const circuit of ["disclose", "registerKyc"] as const) {
      const hash = await readKeyHash(wallet(), { hub, documentType: "passport", circuit });
      const key = await (await fetch(`${keysUrl}/${hash.slice(2)}.zkey`)).arrayBuffer();
      expect(sha256(new Uint8Array(key))).to.equal(hash);
    }
  });

  it("issues a wallet new documents that can register, of which the list names one", async () => {
    const url = (await readNetwork()).testPeopleUrl!;
    const [people, trees] = [await listTestPeople(url), await readTrees()];
    expect(people.map(({ id }) => id)).to.deep.equal(config.people);
    const numbers = new Set<string>();
    for (const id of [...config.people, "adult"]) {
      const credential = await fetchTestPerson(url, id);
      expect(await prepare(credential)).to.have.property("signerPath");
      expect(trees.findListed(credential.record).length > 0, id).to.equal(id === "sanctioned");
      numbers.add(credential.record.number);
    }
    expect(numbers.size).to.equal(people.length + 1);
    await refusal(fetchTestPerson(url, "nobody"), "TEST_PEOPLE_UNAVAILABLE");
  });

  it("trusts the signers of the samples, and no other", async () => {
    const read = (sample: string) => readDocument(path.join(ROOT, "samples", sample), { today: "2026-06-01" });
    for (const sample of ["passport", "id-card", "aadhaar/qr.txt", "kyc/credential.json"]) {
      expect(await prepare(await read(sample))).to.have.property("signerPath");
    }
    await refusal(prepare(await read("trust")), "SIGNER_UNKNOWN");
  });

  it("renews its list after a month has been skipped, and verifies the adult", async () => {
    await wallet().request({ method: "evm_increaseTime", params: [30 * 86_400] } as never);
    for (let tries = 0; tries < 100 && !(await readTrees().catch(() => false)); tries++) await sleep(250);
    const { disclosed } = await verify(wallet(), { disclosure: await proveAs("adult") });
    expect(disclosed).to.deep.equal({ nationality: "FRA" });
  });

  it("lets any page read its files and call its chain", async () => {
    const headers = { origin: "http://localhost:5173", "content-type": "application/json" };
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method: "eth_chainId" });
    const answers = await Promise.all([
      fetch(config.rpcUrl, { method: "OPTIONS", headers }),
      fetch(config.rpcUrl, { method: "POST", headers, body }),
      fetch(`${config.rpcUrl}/config.json`, { headers }),
      fetch(`${config.rpcUrl}/nothing`, { headers }),
    ]);
    expect(answers.map(({ status }) => status)).to.deep.equal([204, 200, 200, 404]);
    for (const answer of answers) expect(answer.headers.get("access-control-allow-origin")).to.equal("*");
    expect(await answers[2].json()).to.deep.equal(config);
  });

  it("answers over a WebSocket", async () => {
    const client = createPublicClient({
      transport: webSocket(config.rpcUrl.replace("http", "ws"), { reconnect: false }),
    });
    expect(await client.getChainId()).to.equal(31337);
    (await client.transport.getRpcClient()).close();
  });

  it("refuses a port that is taken, and one that is no port", () => {
    const taken = passroot("dev", "--json", "--port", new URL(config.rpcUrl).port);
    expect([taken.status, JSON.parse(taken.stdout).error.code]).to.deep.equal([1, "PORT_UNAVAILABLE"]);
    expect(passroot("dev", "--port", "70000").status).to.equal(2);
  });

  it("stops cleanly", async () => {
    child.kill("SIGINT");
    expect(await once(child, "close")).to.deep.equal([0, null]);
    expect(log())
      .to.match(/Stopped\.\n$/)
      .and.not.to.include("not being renewed");
  });
});
