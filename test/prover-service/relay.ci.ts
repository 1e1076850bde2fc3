import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "chai";
import { Redis } from "ioredis";
import { createClient, custom, keccak256, parseEther, parseGwei, toHex, type Abi, type Address, type Hex } from "viem";
import { generatePrivateKey, privateKeyToAccount, type PrivateKeyAccount } from "viem/accounts";
import { hubAbi } from "../../sdk/client/abi.generated";
import { encodeVerifyCall } from "../../sdk/client/disclose";
import { register } from "../../sdk/client/register";
import { readRequest } from "../../sdk/client/request";
import { policyToStruct } from "../../sdk/encoding/policy";
import type { Disclosure, Registration } from "../../sdk/encoding/statement";
import { loadArtifact } from "../../sdk/local/artifacts";
import { createRelay, type Relay, type RelayOptions } from "../../sdk/prover-service/relay/relay";
import { startRedis, type TestRedis } from "../support/redis";
import { refusal } from "../support/refusal";
import type { RpcCall } from "../support/rpc";
import { until } from "../support/until";
import { QUEUE_KEY, useWorld, type World } from "./jobs-world";

const BASE_FIELD = 21888242871839275222246405745257275088696311157297823662689037894645226208583n;
const HOLDER = { address: "client-one" };
/** A budget for one registration, which is given all of this gas. */
const ONE_RESERVATION = { maxGas: 600_000n, maxSpendPerDay: 600_000n * parseGwei("100") };

/** Another proof of the same statement, made with no secret: A and B both negated. */
function reshape<Statement extends Registration | Disclosure>(statement: Statement): Statement {
  const { a, b } = statement.proof;
  const negated = { a: [a[0], BASE_FIELD - a[1]], b: [b[0], b[1].map((part) => BASE_FIELD - part)] };
  return { ...statement, proof: { ...statement.proof, ...negated } };
}

type Intercept = (call: RpcCall, carryOut: () => Promise<unknown>) => Promise<unknown>;

const onBroadcast =
  (intercept: Intercept): Intercept =>
  (call, carryOut) =>
    call.method === "eth_sendRawTransaction" ? intercept(call, carryOut) : carryOut();

describe("the relay", function () {
  this.timeout(300_000);
  let world: World;
  let consumer: Address;
  /** The consumer takes it any number of times, so only the relay keeps it from being sent twice. */
  let disclosure: Disclosure;
  let registrations: Registration[];
  let account: PrivateKeyAccount;
  let relays: Relay[];
  let goBack: () => Promise<unknown>;
  let goBackToStart: () => Promise<unknown>;

  before(async () => {
    world = await useWorld();
    goBackToStart = await world.mark();
    const { client, hub, people } = world;
    const proofs: Registration[] = [];
    for (const { job } of people) proofs.push(await world.proofOf(job));
    registrations = proofs.slice(1);
    await register(client, { hub, registration: proofs[0] });
    const { abi, bytecode } = (await loadArtifact("ProofOfHuman")) as { abi: Abi; bytecode: Hex };
    const hash = await client.deployContract({ abi, bytecode, args: [hub, "relay", policyToStruct({ minAge: 18 })] });
    consumer = (await client.waitForTransactionReceipt({ hash })).contractAddress!;
    const request = await readRequest(client, { hub, consumer, scopeSeed: "relay", user: client.account.address });
    disclosure = await world.disclose(people[0], request);
  });
  after(() => goBackToStart());

  beforeEach(async () => {
    relays = [];
    goBack = await world.mark();
    account = privateKeyToAccount(generatePrivateKey());
    await world.rpc("anvil_setBalance", account.address, toHex(parseEther("10")));
  });
  afterEach(async () => {
    await Promise.all(relays.map((relay) => relay.close()));
    await world.rpc("anvil_dropAllTransactions");
    await world.rpc("evm_setAutomine", true);
    await goBack();
  });

  async function start(options: Partial<RelayOptions> = {}, intercept: Intercept = (_call, carryOut) => carryOut()) {
    const request = (call: RpcCall) => intercept(call, () => world.provider.request(call));
    const client = createClient({ transport: custom({ request }, { retryCount: 0 }), pollingInterval: 50 });
    const usual = { client, account, hub: world.hub, consumers: [consumer], maxSpendPerDay: parseEther("5") };
    relays.push(await createRelay({ ...usual, ...options }));
    return relays.at(-1)!;
  }

  const sent = () => world.client.getTransactionCount({ address: account.address, blockTag: "pending" });

  async function refusesUnsent(code: string, options: Partial<RelayOptions>, proof: Registration | Disclosure) {
    const error = await refusal((await start(options)).send(proof, HOLDER), code);
    expect(await sent()).to.equal(0);
    return error;
  }

  it("sends a registration to its hub and a disclosure to its consumer", async () => {
    const relay = await start();
    for (const [proof, to] of [
      [registrations[0], world.hub],
      [disclosure, consumer],
    ] as const) {
      const receipt = await world.client.getTransactionReceipt({ hash: await relay.send(proof, HOLDER) });
      expect(receipt).to.include({ status: "success", to: to.toLowerCase(), from: account.address.toLowerCase() });
    }
  });

  it("refuses a consumer that is not allowed", () =>
    refusesUnsent("RELAY_CONSUMER_NOT_ALLOWED", { consumers: undefined }, disclosure));

  it("refuses an allowed address that has no code", () => {
    const stray = { ...disclosure, context: { ...disclosure.context, consumer: account.address } };
    return refusesUnsent("NO_CONTRACT", { consumers: [account.address] }, stray);
  });

  it("refuses in simulation, and holds nothing against the true proof", async () => {
    const relay = await start();
    const spoilt = { ...disclosure, proof: { ...disclosure.proof, c: disclosure.proof.a } };
    const [, hash] = await Promise.all([
      refusal(relay.send(spoilt, HOLDER), "INVALID_PROOF"),
      relay.send(disclosure, HOLDER),
    ]);
    expect((await world.client.getTransaction({ hash })).nonce).to.equal(0);
  });

  it("sends a call of just its limit in size, and none longer", async () => {
    const maxBytes = encodeVerifyCall(disclosure).data.length / 2 - 1;
    await refusesUnsent("RELAY_TOO_LARGE", { maxBytes: maxBytes - 1 }, disclosure);
    await (await start({ maxBytes })).send(disclosure, HOLDER);
  });

  it("refuses a call that needs more gas than its limit, and never offers more", async () => {
    await refusesUnsent("RELAY_GAS_LIMIT", { maxGas: 200_000n }, registrations[0]);
    const hash = await (await start({ maxGas: 600_000n })).send(registrations[0], HOLDER);
    expect(await world.client.getTransaction({ hash })).to.include({ gas: 600_000n, maxFeePerGas: parseGwei("100") });
  });

  it("refuses while gas costs more than its limit", async () => {
    await world.rpc("anvil_setNextBlockBaseFeePerGas", toHex(parseGwei("101")));
    await world.rpc("evm_mine");
    await refusesUnsent("RELAY_FEE_LIMIT", {}, disclosure);
  });

  it("refuses when its account cannot pay", async () => {
    await world.rpc("anvil_setBalance", account.address, "0x1");
    await refusesUnsent("RELAY_NO_FUNDS", {}, disclosure);
  });

  it("refuses a budget of nothing, and a real chain with nowhere to keep records", async () => {
    await refusal(start({ maxSpendPerDay: 0n }), "INVALID_OPTION");
    const { message } = await refusal(
      start({}, async (call, carryOut) => (call.method === "eth_chainId" ? "0xa4ec" : carryOut())),
      "INVALID_OPTION",
    );
    expect(message).to.include("needs Redis or a state folder");
  });

  it("finds its transaction when the answer to the broadcast is lost", async () => {
    const relay = await start(
      {},
      onBroadcast((_call, carryOut) => carryOut().then(() => Promise.reject(new Error("cut")))),
    );
    expect(await relay.send(disclosure, HOLDER)).to.equal(await relay.send(disclosure, HOLDER));
    expect(await sent()).to.equal(1);
  });

  it("goes on waiting for a slow transaction, and does not send again one that reverted", async () => {
    const relay = await start({ waitSeconds: 1 });
    await world.rpc("evm_setAutomine", false);
    await refusal(relay.send(registrations[0], HOLDER), "RELAY_PENDING");
    const fees = { maxFeePerGas: parseGwei("200"), maxPriorityFeePerGas: parseGwei("50"), gas: 500_000n };
    await world.client.writeContract({ address: world.hub, abi: hubAbi, functionName: "pause", ...fees });
    await world.rpc("evm_mine");
    await refusal(relay.send(registrations[0], HOLDER), "TRANSACTION_FAILED");
    await refusal(relay.send(registrations[0], HOLDER), "TRANSACTION_FAILED");
    expect(await sent()).to.equal(1);
  });

  it("signs a proof anew only when another transaction has long had its nonce", async () => {
    let isCut = true;
    const relay = await start(
      { waitSeconds: 1 },
      onBroadcast((_call, carryOut) => (isCut ? Promise.reject(new Error("cut")) : carryOut())),
    );
    await refusal(relay.send(disclosure, HOLDER), "RELAY_PENDING");
    const hash = await world.client.sendTransaction({ account, to: account.address });
    await world.client.waitForTransactionReceipt({ hash });
    isCut = false;
    await refusal(relay.send(disclosure, HOLDER), "RELAY_PENDING");
    await world.rpc("anvil_mine", toHex(32));
    await refusal(relay.send(disclosure, HOLDER), "RELAY_DISPLACED");
    expect((await world.client.getTransaction({ hash: await relay.send(disclosure, HOLDER) })).nonce).to.equal(1);
  });

  /** What holds wherever instances share their records. */
  function sharesRecords(shared: () => Partial<RelayOptions>) {
    const instances = (options: Partial<RelayOptions> = {}) =>
      Promise.all([1, 2, 3].map(() => start({ ...shared(), ...options })));

    it("sends parallel copies of a proof once, reshaped or not, on a budget for one", async () => {
      await world.client.call(encodeVerifyCall(reshape(disclosure)));
      for (const proof of [disclosure, registrations[0]]) {
        const all = await instances({ maxGas: 600_000n, maxSpendPerDay: (ONE_RESERVATION.maxSpendPerDay * 11n) / 10n });
        const copies = all.flatMap((relay) => [proof, reshape(proof)].map((copy) => relay.send(copy, HOLDER)));
        expect(new Set(await Promise.all(copies)).size).to.equal(1);
      }
      expect(await sent()).to.equal(2);
    });

    it("gives parallel proofs a nonce each", async () => {
      const all = await instances();
      const hashes = await Promise.all([...registrations, disclosure].map((proof, i) => all[i].send(proof, HOLDER)));
      const transactions = await Promise.all(hashes.map((hash) => world.client.getTransaction({ hash })));
      expect(transactions.map(({ nonce }) => nonce)).to.have.members([0, 1, 2]);
    });

    it("reserves the budget before sending, and then counts what was paid", async () => {
      const all = await instances(ONE_RESERVATION);
      await world.rpc("evm_setAutomine", false);
      const attempts = registrations.map((proof, i) => all[i].send(proof, HOLDER).catch((error) => error.code));
      expect(await Promise.race(attempts)).to.equal("RELAY_BUDGET_SPENT");
      await until(async () => (await sent()) === 1);
      await world.rpc("evm_mine");
      await world.rpc("evm_setAutomine", true);
      const refused = registrations[(await Promise.all(attempts)).indexOf("RELAY_BUDGET_SPENT")];

      const paid = parseEther("10") - (await world.client.getBalance({ address: account.address }));
      const withRoom = (room: bigint) =>
        start({ ...shared(), ...ONE_RESERVATION, maxSpendPerDay: ONE_RESERVATION.maxSpendPerDay + room });
      await refusal((await withRoom(paid - 1n)).send(refused, HOLDER), "RELAY_BUDGET_SPENT");
      await (await withRoom(paid)).send(refused, HOLDER);
    });

    /** An instance that ends at its broadcast, which reaches the node or not. Gives the transaction's hash. */
    async function dieAtBroadcast(reachesNode: boolean) {
      const hashes: Hex[] = [];
      const relay = await start(shared(), async (call, carryOut) => {
        if (hashes.length === 0 && call.method !== "eth_sendRawTransaction") return carryOut();
        if (hashes.length === 0 && reachesNode) await carryOut();
        if (hashes.length === 0) hashes.push(keccak256(call.params![0] as Hex));
        throw new Error("ended");
      });
      const attempt = refusal(relay.send(disclosure, HOLDER), "STOPPED");
      await until(() => hashes.length > 0);
      await Promise.all([relay.close(), attempt]);
      return hashes[0];
    }

    for (const reachesNode of [false, true]) {
      it(`keeps to the transaction of an instance that ended ${reachesNode ? "after" : "before"} broadcasting`, async () => {
        const hash = await dieAtBroadcast(reachesNode);
        expect(await (await start(shared())).send(reshape(disclosure), HOLDER)).to.equal(hash);
        expect(await sent()).to.equal(1);
      });
    }

    it("is not held up by the nonce of an instance that ended", async () => {
      const hash = await dieAtBroadcast(false);
      await (await start(shared())).send(registrations[0], HOLDER);
      expect((await world.client.getTransactionReceipt({ hash })).status).to.equal("success");
    });
  }

  async function limitsRate(first: Relay, second: Relay) {
    const hash = await first.send(disclosure, HOLDER);
    expect(await second.send(disclosure, HOLDER)).to.equal(hash);
    await refusal(second.send(registrations[0], HOLDER), "RELAY_RATE_LIMIT");
    await second.send(registrations[0], { address: "client-two" });
  }

  describe("with a state folder", () => {
    let stateFolder: string;
    beforeEach(() => void (stateFolder = mkdtempSync(path.join(tmpdir(), "relay-"))));
    afterEach(() => rmSync(stateFolder, { recursive: true }));

    sharesRecords(() => ({ stateFolder }));

    it("limits each client's new proofs", async () => {
      const relay = await start({ stateFolder, maxPerHour: 1 });
      await limitsRate(relay, relay);
    });

    it("reads its file as an editor saves it, and does not start on one that is cut", async () => {
      const hash = await (await start({ stateFolder })).send(disclosure, HOLDER);
      const file = path.join(stateFolder, "relay.json");
      const text = readFileSync(file, "utf8");
      writeFileSync(file, `\ufeff${text}\r\n`, "utf16le");
      expect(await (await start({ stateFolder })).send(disclosure, HOLDER)).to.equal(hash);
      writeFileSync(file, text.slice(0, 100));
      await refusal(start({ stateFolder }), "RELAY_STATE_DAMAGED");
    });
  });

  describe("with Redis", () => {
    let server: TestRedis | undefined;
    const shared = () => ({ redis: { url: server!.socket, key: QUEUE_KEY } });
    beforeEach(async function () {
      server = await startRedis(this);
    });
    afterEach(() => server?.stop());

    sharesRecords(shared);

    it("limits each client's new proofs over all instances, and stores no client's address", async () => {
      const options = { ...shared(), maxPerHour: 1 };
      await limitsRate(await start(options), await start(options));
      const redis = new Redis(server!.socket);
      const names = await redis.keys("passroot:relay:rate:*").finally(() => redis.disconnect());
      expect(names).to.have.length(2);
      expect(names.join()).not.to.include("client-");
    });

    it("sends nothing while Redis is down", async () => {
      const relay = await start(shared());
      await server!.stop();
      await refusal(relay.send(disclosure, HOLDER), "RELAY_UNAVAILABLE");
      expect(await sent()).to.equal(0);
    });
  });
});
