import { expect } from "chai";
import { MemoryLimitStore, MemoryNonceStore } from "../../sdk/agents/stores/memory";
import { refusal } from "../support/refusal";
import { START, times } from "./pipeline-support";
import { behavesAsStores } from "./stores-behaviour";

describe("the agents' stores in memory", () => {
  behavesAsStores(() => ({ nonces: new MemoryNonceStore({ maxNonces: 10 }), limits: new MemoryLimitStore() }));

  it("holds no more nonces than its bound, however many owners come", async () => {
    const nonces = new MemoryNonceStore({ maxNonces: 3 });
    const spendAll = (now: number) =>
      Promise.all(times(4, (n) => nonces.spend({ key: `${n}`, nonce: "n", forgetAtMs: now }, now)));
    expect(await spendAll(START)).to.deep.equal(["fresh", "fresh", "fresh", "full"]);
    expect(await spendAll(START + 999)).to.deep.equal(["replayed", "replayed", "replayed", "full"]);
    expect(await spendAll(START + 1000)).to.deep.equal(["fresh", "fresh", "fresh", "full"]);
  });

  it("drops no live counter, and lets no addresses crowd out the agents", async () => {
    const limits = new MemoryLimitStore({ maxCounters: 1 });
    const count = (name: string, anonymous: boolean, now = START) =>
      limits.count({ name, windowMs: 1000, anonymous }, now);
    await count("first", true);
    await refusal(count("second", true), "STORE_FULL");
    expect(await count("agent", false)).to.include({ count: 1 });
    expect(await count("first", true)).to.include({ count: 2 });
    expect(await count("second", true, START + 2000)).to.include({ count: 1 });
  });
});
