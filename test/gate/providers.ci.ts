import { mock } from "node:test";
import { takeSnapshot, type SnapshotRestorer } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import type { Contract } from "ethers";
import { ethers, network } from "hardhat";
import type { Address } from "viem";
import { readSnarkjsKey } from "../../sdk/backend/submission";
import { backendRequest, type BackendBody } from "../../sdk/encoding/backend";
import { passroot, self, type ChallengeView, type Disclosures, type Gate } from "../../sdk/gate";
import { ZkPassportRequests } from "../../sdk/gate/providers/zkpassport-requests";
import { parseRequestLink, type BackendProofRequest } from "../../sdk/holder/requests";
import { deployPassroot } from "../../sdk/testing";
import { readSelfData, withAdded, withoutInternet } from "../backend/support";
import { refusal } from "../support/refusal";
import { serveRpc, type LoopbackRpc } from "../support/rpc";
import { CHALLENGE, challengeAt, DOMAIN, gateOf, post, selfAppIn, started } from "./providers-support";

describe("a gate's providers, with real proofs", function () {
  this.timeout(600_000);
  withoutInternet();
  let rpc: LoopbackRpc, found: SnapshotRestorer;

  before(async () => {
    [found, rpc] = [await takeSnapshot(), await serveRpc(network.provider)];
  });
  afterEach(() => Object.assign(rpc, { down: false, intercept: undefined }));
  after(async () => {
    rpc.close();
    await found.restore();
  });

  describe("passroot()", () => {
    let hub: Address, gate: Gate, challenge: ChallengeView, request: BackendProofRequest;
    let body: BackendBody, weakBody: BackendBody;

    const providerOf = (options = {}) =>
      passroot({
        scope: "shop",
        appName: "The Shop",
        rpcUrl: rpc.url,
        hub,
        walletUrl: "https://wallet.example/",
        ...options,
      });
    const requestIn = ({ offers }: ChallengeView) => parseRequestLink(offers[0].link) as BackendProofRequest;
    const claim = ({ claimUrl, token }: ChallengeView) => post(gate, claimUrl, { token });

    before(async () => {
      const stack = await deployPassroot({ provider: network.provider });
      hub = stack.hub;
      gate = gateOf(providerOf(), { dev: true });
      challenge = await challengeAt(gate);
      request = requestIn(challenge);
      const person = await stack.createPerson({ age: 30 });
      body = await stack.proveToBackend(person, backendRequest(request));
      weakBody = await stack.proveToBackend(person, backendRequest({ ...request, policy: { minAge: 16 } }));
    });

    it("asks for the gate's policy, with neither the node nor the claim's token in the link", () => {
      expect(request).to.deep.include({
        user: challenge.id,
        scopeSeed: "shop",
        chainId: 31337,
        policy: { minAge: 18 },
      });
      expect(JSON.stringify(request)).to.not.include(challenge.token).and.not.include(rpc.url);
    });

    it("refuses a proof of this challenge under a weaker policy, which a weaker gate takes", async () => {
      expect(await post(gate, request.endpoint, weakBody)).to.include({
        httpStatus: 403,
        reason: "The proof was made under another policy than the config's.",
      });
      expect(await started(providerOf(), { minAge: 16 }).verify(weakBody)).to.include({ challengeId: challenge.id });
      expect((await claim(challenge)).error_code).to.equal("NOTHING_TO_CLAIM");
    });

    it("refuses a proof that is relabelled for another challenge", async () => {
      const other = await challengeAt(gate);
      const [from, to] = [challenge, other].map(({ id }) => id.replaceAll("-", ""));
      expect(
        await post(gate, request.endpoint, { ...body, userContextData: body.userContextData.replace(from, to) }),
      ).to.include({
        httpStatus: 403,
        reason: "The proof was made for another user, other data or a contract.",
      });
      expect((await claim(other)).error_code).to.equal("NOTHING_TO_CLAIM");
    });

    it("refuses a proof for another scope, or another host", async () => {
      const others = [
        started(providerOf({ scope: "bar" }), { minAge: 18 }),
        started(providerOf(), { minAge: 18 }, { origin: "https://bar.example" }),
      ];
      for (const other of others) {
        const { message } = await refusal(other.verify(body), "PROOF_REFUSED");
        expect(message).to.equal("The proof was made for another endpoint or scope seed.");
      }
    });

    it("refuses a proof whose id is changed, and a body with no proof", async () => {
      const changed = await post(gate, request.endpoint, withAdded(body, 0, 1n));
      expect(changed.reason).to.include("does not hold under the verification key");
      expect(await post(gate, request.endpoint, { ...body, proof: null })).to.include({ httpStatus: 400 });
    });

    it("answers 503 while the node is down, then takes the proof once", async () => {
      rpc.down = true;
      expect(await post(gate, request.endpoint, body)).to.include({ httpStatus: 503 });
      rpc.down = false;
      expect(await post(gate, request.endpoint, body)).to.include({ httpStatus: 200, result: true });
      expect(await post(gate, request.endpoint, body)).to.include({ error_code: "CHALLENGE_CLOSED" });
      expect(await claim(challenge)).to.include({ httpStatus: 200 });
    });

    const unfit = [
      ["a local chain without dev", /is a local chain.*needs dev: true/, { dev: false }],
      ["dev keys under Celo's id without dev", /has dev keys.*needs dev: true/, { dev: false, chainId: "0xa4ec" }],
      [
        "a chain with no recorded hub",
        /needs the option hub\. Chain 5 /,
        { chainId: "0x5", options: { hub: undefined } },
      ],
      ["another local chain with no hub", /needs the options hub and walletUrl/, { options: { hub: undefined } }],
    ] as [string, RegExp, { dev?: boolean; chainId?: string; options?: object }][];
    for (const [name, message, { dev = true, chainId, options }] of unfit) {
      it(`neither asks for a proof nor takes one on ${name}`, async () => {
        rpc.intercept = async ({ method }, carryOut) =>
          chainId && method === "eth_chainId" ? { result: chainId } : carryOut();
        const provider = started(providerOf(options), { minAge: 18 }, { dev });
        expect((await refusal(Promise.resolve(provider.offer(CHALLENGE)), "INVALID_OPTION")).message).to.match(message);
        expect((await refusal(provider.verify(body), "INVALID_OPTION")).message).to.match(message);
      });
    }

    it("asks the node once for any number of challenges", async () => {
      const methods: string[] = [];
      rpc.intercept = ({ method }, carryOut) => (methods.push(method), carryOut());
      const fresh = gateOf(providerOf(), { dev: true });
      await Promise.all(Array.from({ length: 50 }, () => challengeAt(fresh)));
      expect(methods).to.deep.equal(["eth_chainId"]);
    });
  });

  // These proofs are bound to an address, and not to a challenge, so none can open a gate.
  describe("self(), with the Self app's recorded proof and a stand-in for Self's hub", () => {
    const origin = "http://localhost:3000";
    let hub: Contract, body: BackendBody;

    const providerOf = (options = {}) =>
      self({ scope: "self-playground", appName: "The Shop", rpcUrl: rpc.url, hub: hub.target as Address, ...options });
    const verify = (rules: Partial<Disclosures>, options = {}, dev = true) =>
      started(
        providerOf(options),
        { minAge: 18, ...rules },
        { origin: dev ? origin : "https://shop.example", dev },
      ).verify(body);

    before(async function () {
      body = readSelfData(this, "passport-proofs.json").proofs[0].request;
      const key = readSnarkjsKey(readSelfData(this, "vkey-passport-2025-07.json"));
      hub = await ethers.deployContract("SelfHubStandIn");
      await hub.setVerifier(ethers.toBeHex(1, 32), await ethers.deployContract("SelfVerifierStandIn", [key]));
      await hub.setRoot(body.publicSignals[9], true);
      await hub.setOfacRoots(body.publicSignals.slice(16, 19));
    });
    beforeEach(() => void mock.method(Date, "now", () => Date.parse("2025-09-03T12:00Z")));
    afterEach(() => mock.restoreAll());

    it("passes the rules that the proof meets, and gives its nullifier", async () => {
      const met = [
        { sanctions: true, issuingState: { excluded: ["IRN", "PAK"] }, nationality: { excluded: ["RUS"] } },
        { issuingState: { included: ["FRA"] }, nationality: { included: ["DEU", "FRA"] } },
      ];
      for (const rules of met) expect((await verify(rules)).uniqueId).to.equal(body.publicSignals[7]);
    });

    const broken = [
      [{ minAge: 19 }, "The proof does not show an age of 19."],
      [{ issuingState: { excluded: ["PRK"] } }, "The proof's excluded countries lack PRK."],
      [{ issuingState: { included: ["DEU"] } }, "The holder's document's issuing country is not allowed here."],
      [{ nationality: { excluded: ["FRA"] } }, "The holder's nationality is not allowed here."],
      [{ nationality: { included: ["DEU"] } }, "The holder's nationality is not allowed here."],
    ] as const;
    for (const [rules, message] of broken) {
      it(`refuses it under ${JSON.stringify(rules)}`, async () => {
        expect((await refusal(verify(rules), "PROOF_REFUSED")).message).to.equal(message);
      });
    }

    it("refuses it for another scope, and on a chain that is not Celo without dev", async () => {
      expect((await refusal(verify({}, { scope: "bar" }), "PROOF_REFUSED")).message).to.include(
        "another endpoint or scope",
      );
      expect((await refusal(verify({}, {}, false), "INVALID_OPTION")).message).to.include("is not Celo");
    });

    it("opens no gate, as it is or relabelled, and says why with the status 200 that Self expects", async () => {
      const gate = gateOf(providerOf(), { domain: origin, dev: true });
      const { endpoint, userId } = selfAppIn((await challengeAt(gate)).offers[0].link);
      const refused = { httpStatus: 200, status: "error", result: false };
      expect(await post(gate, endpoint, body)).to.include({ ...refused, reason: "The body names no challenge." });
      const userContextData = body.userContextData.slice(0, 64) + userId.replaceAll("-", "").padStart(64, "0");
      expect(await post(gate, endpoint, { ...body, userContextData })).to.include({
        ...refused,
        reason: "The proof was made for another user or other data.",
      });
    });
  });
});

describe("zkpassport()'s process", function () {
  this.timeout(120_000);

  it("refuses every open request when the SDK does not load, and is started again for the next", async () => {
    const app = { origin: DOMAIN, policy: {}, scope: "shop", appName: "The Shop", mockPassport: false };
    const requests = new ZkPassportRequests({ ...app, sdkPath: `${__dirname}/no-sdk.js`, bridgeUrl: undefined });
    const settle = mock.fn(async () => {});
    const open = () => requests.open({ id: crypto.randomUUID(), expiresAt: Date.now() / 1000 + 600 }, settle);
    for (const atOnce of [2, 1]) {
      await Promise.all(Array.from({ length: atOnce }, () => refusal(open(), "PROVIDER_FAILED")));
    }
    expect(settle.mock.callCount()).to.equal(0);
  });
});
