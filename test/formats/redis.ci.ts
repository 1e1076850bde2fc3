import { expect } from "chai";
import { RedisNonceStore } from "../../sdk/agents/stores/redis";
import { RedisConfigStore, RedisNullifierStore } from "../../sdk/backend/stores/redis";
import { parseCredential } from "../../sdk/documents/credential-file";
import { RedisSessionAdapter } from "../../sdk/gate/sessions/redis";
import { decodeJob } from "../../sdk/holder/wire";
import { JobBoard } from "../../sdk/prover-service/jobs/board";
import { connect, type Connection } from "../../sdk/prover-service/jobs/redis";
import { redisTable } from "../../sdk/prover-service/relay/table";
import { appWith, outcome, Visitor } from "../gate/support";
import { startRedis, type TestRedis } from "../support/redis";
import { refusal } from "../support/refusal";
import {
  expectRelayLedger,
  jsonOf,
  REGISTRATION,
  textOf,
  THROWAWAY_KEY,
  useTimeOfWriting,
  word,
  WRITTEN_AT,
} from "./support";

describe("what version 1 left in Redis", () => {
  let server: TestRedis, connection: Connection;
  const open = () => connect({ url: server.socket, key: THROWAWAY_KEY });

  before(async function () {
    server = await startRedis(this);
    connection = await open();
    await connection.redis.mset(jsonOf("redis-v1/values.json"));
  });
  after(async () => {
    connection?.redis.disconnect();
    await server?.stop();
  });
  useTimeOfWriting();

  it("gives a backend its config, and refuses one of a later version", async () => {
    const configs = new RedisConfigStore(connection.redis, () => "adults");
    expect(await configs.getConfig("adults")).to.deep.equal({ minimumAge: 18, excludedCountries: ["PRK"], ofac: true });
    await connection.redis.set("passroot:config:later", JSON.stringify({ version: 99, config: {} }));
    expect((await refusal(configs.getConfig("later"), "STORE_FAILED")).message).to.include("not of version 1");
  });

  it("keeps a nullifier spent", async () => {
    const nullifiers = new RedisNullifierStore(connection.redis);
    expect([await nullifiers.consume("12345"), await nullifiers.consume("12346")]).to.deep.equal([false, true]);
  });

  it("keeps an agent's nonce spent", async () => {
    const spend = (nonce: string) =>
      new RedisNonceStore(connection.redis).spend({ key: "agent", nonce, forgetAtMs: WRITTEN_AT + 1000 }, WRITTEN_AT);
    expect([await spend("spent"), await spend("another")]).to.deep.equal(["replayed", "fresh"]);
  });

  it("lets a gate's visitors go on from a session, a proof and a challenge", async () => {
    const { cookie, proven, open } = jsonOf("redis-v1/throwaway-visitors.json");
    const app = appWith({ sessionAdapter: new RedisSessionAdapter(connection.redis) });
    const [alice, bob, carol] = ["alice", "bob", "carol"].map((person) => new Visitor(app, person));
    const idOf = async (visitor: Visitor) => (await visitor.fetch("/adults")).text();
    alice.cookie = cookie;
    expect(await outcome(bob.claim(proven))).to.equal("200 success");
    expect(await outcome(carol.prove(open))).to.equal("200 success");
    // A site keeps its own records under a visitor's id, so a new proof must give the same one.
    for (const visitor of [alice, bob]) {
      expect(await idOf(visitor)).to.equal(await idOf(await new Visitor(app, visitor.person).enter()));
    }
    expect(await idOf(alice)).to.equal("2bd806c97f0e00af1a1fc3328fa763a9269723c8db8fac4f93af71db186d6e90");
  });

  it("gives a prover, under the same key, an open job and a finished one", async () => {
    (await open()).redis.disconnect();
    const board = new JobBoard(connection);
    const [waiting, done] = ["open", "done"].map((name) => connection.cipher.nameOf("job", name));
    const { job, ...order } = (await board.orderOf(waiting))!;
    expect(order).to.deep.equal({ keyHash: word("2"), deadline: WRITTEN_AT + 600_000, resultSeconds: 600 });
    expect(decodeJob(job)).to.deep.equal({
      document: parseCredential(textOf("credential-v1.json")),
      secretHash: 20n,
      signerPath: { root: 21n, index: 1, siblings: [22n] },
      date: "2026-12-01",
    });
    expect(await board.look(waiting)).to.deep.equal({ isOpen: true, progress: "Proving" });
    expect(await board.look(done)).to.deep.equal({ isOpen: false, outcome: { registration: REGISTRATION } });
  });

  it("gives a relay its ledger", () => expectRelayLedger(redisTable(connection)));
});
