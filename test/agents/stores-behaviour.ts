import { expect } from "chai";
import type { LimitStore, NonceStore } from "../../sdk/agents/stores/types";
import { START } from "./pipeline-support";

/** `make` gives empty stores, in which an owner has room for two nonces. */
export function behavesAsStores(make: () => { nonces: NonceStore; limits: LimitStore }) {
  const nonce = (key: string, text: string, owner?: string) => ({ key, nonce: text, owner, forgetAtMs: START + 5000 });

  it("takes a nonce once for each key, whoever its owner is", async () => {
    const { nonces } = make();
    const all = [nonce("a", "bc"), nonce("a", "bc"), nonce("a", "bc", "other"), nonce("b", "bc"), nonce("ab", "c")];
    const answers = await Promise.all(all.map((each) => nonces.spend(each, START)));
    expect(answers).to.deep.equal(["fresh", "replayed", "replayed", "fresh", "fresh"]);
  });

  it("turns away an owner who has no room, drops nothing, and serves others", async () => {
    const { nonces } = make();
    const all = [nonce("a", "1"), nonce("a", "2"), nonce("b", "3", "a"), nonce("a", "1"), nonce("b", "3")];
    const answers = await Promise.all(all.map((each) => nonces.spend(each, START + 5000)));
    expect(answers).to.deep.equal(["fresh", "fresh", "full", "replayed", "fresh"]);
    expect(await nonces.spend({ ...nonce("a", "4"), forgetAtMs: START + 9000 }, START + 6000)).to.equal("fresh");
  });

  it("counts each name apart", async () => {
    const { limits } = make();
    const count = (name: string) => limits.count({ name, windowMs: 3_600_000, anonymous: false }, START);
    const counts = await Promise.all(["a", "a", "b"].map(count));
    expect(counts.map((each) => each.count)).to.deep.equal([1, 2, 1]);
    expect(counts[1].resetAtMs).to.be.within(START + 3_000_000, START + 3_600_000);
  });
}
