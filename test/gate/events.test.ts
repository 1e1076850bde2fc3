import { expect } from "chai";
import { useClock } from "./clock";
import { appWith, outcome, plainAdapter, statesOf, Visitor } from "./support";

describe("the gate's event stream", () => {
  async function watching(changes = {}) {
    const alice = new Visitor(appWith(changes));
    const view = await alice.challenge();
    return { alice, view, states: statesOf(await alice.fetch(view.eventsUrl)) };
  }

  describe("as time passes", () => {
    const wait = useClock();

    it("says pending, then verified, and ends", async () => {
      const { alice, view, states } = await watching();
      await alice.prove(view);
      await wait(1);
      expect([await states.next(), await states.next(), await states.next()]).to.eql([
        "pending",
        "verified",
        undefined,
      ]);
    });

    it("does not say expired while a slow store is writing the proof", async () => {
      const sessionAdapter = plainAdapter();
      const { alice, view, states } = await watching({ sessionAdapter });
      const { set } = sessionAdapter;
      sessionAdapter.set = (...entry) => new Promise((resolve) => setTimeout(resolve, 2500)).then(() => set(...entry));
      const proving = alice.prove(view);
      await wait(5, 0.5);
      expect([(await proving).status, await states.afterPending()]).to.deep.equal([200, "verified"]);
    });

    it("says expired", async () => {
      const { states } = await watching();
      await wait(600);
      await wait(4, 1);
      expect(await states.afterPending()).to.equal("expired");
    });

    it("says unavailable when the store fails", async () => {
      const sessionAdapter = plainAdapter();
      const { states } = await watching({ sessionAdapter });
      sessionAdapter.get = () => Promise.reject(new Error("down"));
      await wait(1);
      expect([await states.afterPending(), await states.next()]).to.deep.equal(["unavailable", undefined]);
    });

    it("beats, and gives up its place after a minute although nobody closed it", async () => {
      const { alice, view, states } = await watching({ limits: { streams: 1 } });
      expect(await outcome(alice.fetch(view.eventsUrl))).to.equal("429 TOO_MANY_REQUESTS");
      expect(await statesOf(await alice.fetch((await alice.proven()).eventsUrl)).next()).to.equal("verified");
      await wait(60, 1);
      for (const state of [...Array(5).fill("pending"), undefined]) expect(await states.next()).to.equal(state);
      expect((await alice.fetch(view.eventsUrl)).status).to.equal(200);
    });
  });

  it("leaves no timer, whether its reader cancels or its request is aborted", async () => {
    const timers = () => process.getActiveResourcesInfo().filter((name) => name === "Timeout").length;
    const alice = new Visitor(appWith({ sessionAdapter: plainAdapter() }));
    const { eventsUrl } = await alice.challenge();
    const [before, leave] = [timers(), new AbortController()];
    const read = await Promise.all([1, 2, 3].map(() => alice.fetch(eventsUrl)));
    // A request's signal follows its controller only while the request is held.
    const left = [1, 2].map(() => new Request(`https://shop.example${eventsUrl}`, { signal: leave.signal }));
    await Promise.all(left.map(alice.send));
    expect(timers() - before).to.equal(5);
    await Promise.all(read.map(({ body }) => body!.cancel()));
    expect(timers() - before).to.equal(left.length);
    leave.abort();
    expect(timers() - before).to.equal(0);
  });
});
