import { expect } from "chai";
import { MemorySessionAdapter } from "../../sdk/gate";
import { useClock } from "./clock";
import { appWith, outcome, Visitor } from "./support";

describe("MemorySessionAdapter", () => {
  const wait = useClock();

  it("gives a value until it is consumed", async () => {
    const store = new MemorySessionAdapter();
    await store.set("a", "1");
    const answers = [store.has("a"), store.get("a"), store.consume("a"), store.consume("a"), store.has("a")];
    expect(await Promise.all(answers)).to.deep.equal([true, "1", "1", undefined, false]);
  });

  it("hides what has expired, and frees it at the next write", async () => {
    const store = new MemorySessionAdapter();
    await Promise.all([store.set("long", "1", 100), store.set("short", "1", 10), store.set("challenge:a", "1", 10)]);
    await wait(10);
    expect([await store.has("short"), await store.get("short")]).to.deep.equal([false, undefined]);
    await store.set("new");
    expect(store.size).to.equal(2);
  });

  it("drops the oldest challenges in a flood, and no session or proof", async () => {
    const sessionAdapter = new MemorySessionAdapter({ maxChallenges: 5 });
    const app = appWith({ sessionAdapter });
    const [alice, bob] = [await new Visitor(app).enter(), new Visitor(app)];
    const [oldest, proven] = [await bob.challenge(), await bob.proven()];
    for (let flood = 0; flood < 20; flood++) await bob.challenge();
    expect(sessionAdapter.size).to.equal(5 + 2);
    expect(await outcome(bob.prove(oldest))).to.equal("410 CHALLENGE_CLOSED");
    expect([await alice.status(), (await bob.claim(proven)).status]).to.deep.equal([200, 200]);
  });

  it("ends a session that is in use when its time is up", async () => {
    const alice = await new Visitor(appWith()).enter();
    await wait(1799);
    expect([await alice.status(), await alice.status()]).to.deep.equal([200, 200]);
    await wait(1);
    expect(await alice.status()).to.equal(511);
  });

  it("refuses a newcomer when full of sessions, until one expires", async () => {
    const app = appWith({ sessionAdapter: new MemorySessionAdapter({ maxSessions: 1 }) });
    const [alice, bob] = [await new Visitor(app).enter(), new Visitor(app)];
    expect(await outcome(bob.prove(await bob.challenge()))).to.equal("503 STORE_FAILED");
    expect(await alice.status()).to.equal(200);
    await wait(1800);
    expect(await (await bob.enter()).status()).to.equal(200);
  });
});
