import { expect } from "chai";
import { createTestClient, http, publicActions, walletActions, type Address } from "viem";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import ClaimAnchors from "../../ignition/modules/ClaimAnchors";
import type { SigilumIdentity } from "../../sdk/agents/sigilum/identity";
import { startLocalChain, type LocalChain } from "../../sdk/local/chain";
import { deployLocally } from "../../sdk/local/deploy";
import { claimAnchorsAbi as abi } from "../../sdk/service/anchors/abi.generated";
import { connectAnchorer } from "../../sdk/service/anchors/anchorer";
import { failureOf, refusal } from "../support/refusal";
import { until } from "../support/until";
import { DAY_MS } from "./claims.behaviour";
import { startService, succeeded, type TestOwner, type TestService, type World } from "./support";

const [UNKNOWN, APPROVED, REVOKED] = [0, 1, 2];
const RECHECK_MS = 30_000;
const FUNDS = 10n ** 18n;

export function anchorsBehaviour(current: () => World) {
  let chain: LocalChain, address: Address, world: World, owner: TestOwner, service: TestService;
  const account = privateKeyToAccount(generatePrivateKey());
  const clientOf = (sender = account) =>
    createTestClient({
      account: sender,
      mode: "anvil",
      transport: http(`http://127.0.0.1:${chain.port}`),
      pollingInterval: 20,
    })
      .extend(publicActions)
      .extend(walletActions);
  const fund = (value: bigint) => clientOf().setBalance({ address: account.address, value });

  async function approved() {
    const agent: SigilumIdentity = world.agent(owner.namespace);
    const id = succeeded(await service.submit(agent), 201).claim_id as string;
    const fields = [id, owner.namespace, service.slug, agent.publicKey] as const;
    const hash = await clientOf().readContract({ address, abi, functionName: "claimHashOf", args: fields });
    expect(succeeded(await owner.decide(id, "approve"))).to.include({ blockchain_tx_status: "queued" });
    const shown = async () => succeeded(await owner.call("GET", `/v1/claims/${id}`));
    return {
      ...{ id, hash, agent, shown },
      reaches: (status: string) => until(async () => (await shown()).blockchain_tx_status === status),
      onChain: async () =>
        (await clientOf().readContract({ address, abi, functionName: "anchorsOf", args: [[hash]] }))[0].status,
    };
  }
  const lookAgain = (afterMs = RECHECK_MS) => current().travel(afterMs);

  before(async () => {
    chain = await startLocalChain();
    const parameters = { ClaimAnchors: { account: account.address } };
    ({ anchors: address } = await deployLocally(chain.provider, ClaimAnchors, { parameters }));
    await fund(FUNDS);
    const anchorer = await connectAnchorer(clientOf(), address);
    const { db, now } = current().parts;
    world = await startService({ db, now, anchorer, limits: { anchorsPerDay: 3, ownerPerMinute: 10 ** 6 } });
  });
  beforeEach(async () => {
    lookAgain(DAY_MS + RECHECK_MS);
    owner = await world.owner();
    service = await world.service(owner);
  });
  after(async () => {
    await world?.stop();
    await chain?.stop();
  });

  it("takes an account with the role, at the start and on chain", async () => {
    const stranger = clientOf(privateKeyToAccount(generatePrivateKey()));
    await refusal(connectAnchorer(stranger, address), "ANCHOR_ROLE_MISSING");
    const call = stranger.simulateContract({ address, abi, functionName: "anchor", args: [[], []] });
    expect((await failureOf(call)).message).to.include("AccessControlUnauthorizedAccount");
  });

  it("records an approval, confirms it once it is final, and records its revocation for good", async () => {
    const claim = await approved();
    await claim.reaches("sent");
    const receipt = await clientOf().waitForTransactionReceipt({ hash: (await claim.shown()).blockchain_tx_hash });
    expect([receipt.logs[0].topics[1], await claim.onChain()]).to.deep.equal([claim.hash, APPROVED]);
    await clientOf().mine({ blocks: 70, interval: 1 });
    lookAgain();
    await claim.reaches("confirmed");

    expect(succeeded(await owner.decide(claim.id, "revoke"))).to.include({ blockchain_tx_status: "queued" });
    await until(async () => (await claim.onChain()) === REVOKED);
    await claim.reaches("sent");
    const late = await clientOf().writeContract({
      address,
      abi,
      functionName: "anchor",
      args: [[claim.hash], []],
      chain: null,
    });
    expect((await clientOf().waitForTransactionReceipt({ hash: late })).logs).to.deep.equal([]);
    expect(await claim.onChain()).to.equal(REVOKED);
  });

  it("sends again what a reorganisation took away", async () => {
    const id = await clientOf().snapshot();
    const claim = await approved();
    await claim.reaches("sent");
    await until(async () => (await claim.onChain()) === APPROVED);
    await clientOf().revert({ id });
    await clientOf().mine({ blocks: 70, interval: 1 });
    expect(await claim.onChain()).to.equal(UNKNOWN);
    lookAgain();
    await until(async () => (await claim.onChain()) === APPROVED);
    expect(await claim.shown()).to.include({ blockchain_tx_status: "sent" });
  });

  it("keeps to the day's limit, which holds up no revocation", async () => {
    const claims = [await approved(), await approved(), await approved()];
    for (const claim of claims) await claim.reaches("sent");
    const waiting = await approved();
    succeeded(await owner.decide(claims[0].id, "revoke"));
    await until(async () => (await claims[0].onChain()) === REVOKED);
    expect([await waiting.onChain(), (await waiting.shown()).blockchain_tx_status]).to.deep.equal([UNKNOWN, "queued"]);
    await claims[0].reaches("sent");
    lookAgain(DAY_MS + RECHECK_MS);
    await until(async () => (await waiting.onChain()) === APPROVED);
  });

  it("holds up no approval while its account is empty, says why, and catches up", async () => {
    expect(world.logged).to.deep.equal([]);
    await fund(0n);
    const claim = await approved();
    await until(() => world.logged.length > 0);
    expect(world.logged[0]).to.match(/^Anchoring failed: .*(funds|pay)/i);
    expect(succeeded(await service.verify(claim.agent)).authorized).to.equal(true);
    await fund(FUNDS);
    await until(async () => (lookAgain(), (await claim.onChain()) === APPROVED));
  });
}
