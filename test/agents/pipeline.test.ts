import { expect } from "chai";
import { MemoryNonceStore } from "../../sdk/agents/stores/memory";
import type { RateLimitEvent } from "../../sdk/agents/pipeline/types";
import { adult, createAgent, createWorld, LIFE, ORIGIN, plugIn, policyText, START, times } from "./pipeline-support";

const [HIGH, LOW, LIMITED, REPLAY] = ["high agent", "low anonymous", "RATE_LIMITED", "REPLAY_DETECTED"];
const down = () => Promise.reject(new Error("down"));

describe("the agent pipeline", () => {
  const bot = createAgent("bot");

  describe("with unsigned traffic", () => {
    it("limits by address, and opens a new window when the old one ends", async () => {
      const { outcomes, clock } = createWorld();
      expect(await outcomes({}, {}, {}, { peer: "192.0.2.2" })).to.deep.equal([LOW, LOW, LIMITED, LOW]);
      clock.now += 59_999;
      expect(await outcomes({})).to.deep.equal([LIMITED]);
      clock.now += 1;
      expect(await outcomes({})).to.deep.equal([LOW]);
    });

    it("counts an IPv6 /64 as one address", async () => {
      const peers = ["2001:db8::1", "2001:db8::2", "2001:DB8:0:0:9::", "2001:db8:0:1::1"].map((peer) => ({ peer }));
      expect(await createWorld().outcomes(...peers)).to.deep.equal([LOW, LOW, LIMITED, LOW]);
    });

    it("believes X-Forwarded-For from a configured proxy alone", async () => {
      const { outcomes } = createWorld({}, { trustedProxies: ["10.0.0.0/8"] });
      const via = (peer: string, entries: (n: number) => string) =>
        outcomes(...times(3, (n) => ({ peer, headers: { "x-forwarded-for": entries(n) } })));
      expect(await via("192.0.2.1", (n) => `198.51.100.${n}`)).to.deep.equal([LOW, LOW, LIMITED]);
      expect(await via("10.0.0.1", (n) => `198.51.100.${n}`)).to.deep.equal([LOW, LOW, LOW]);
      expect(await via("10.0.0.1", (n) => `198.51.100.${n}, 203.0.113.1`)).to.deep.equal([LOW, LOW, LIMITED]);
    });

    for (const target of ["*", "http://api.example/", "/a#b", "/é", "/a b"]) {
      it(`refuses the target ${target}`, async () => {
        expect(await createWorld().outcomes({ target })).to.deep.equal(["MALFORMED_TARGET"]);
      });
    }
  });

  describe("with a named agent", () => {
    it("gives it its own limit, wherever it calls from", async () => {
      const calls = times(4, (n) => bot.sign({ peer: `192.0.2.${n}` }));
      expect(await createWorld().outcomes(...calls, {})).to.deep.equal([HIGH, HIGH, HIGH, LIMITED, LOW]);
    });

    it("charges it nothing for a forgery with its nonce, nor for a replay", async () => {
      const call = bot.sign();
      const calls = [{ ...call, body: "changed" }, call, call, call, bot.sign(), bot.sign()];
      expect(await createWorld().outcomes(...calls)).to.deep.equal(["BAD_SIGNATURE", HIGH, REPLAY, REPLAY, HIGH, HIGH]);
    });

    it("lets no other key use its nonce up", async () => {
      const calls = [createAgent().sign({ nonce: "n" }), bot.sign({ nonce: "n" })];
      expect(await createWorld().outcomes(...calls)).to.deep.equal([LOW, HIGH]);
    });

    it("refuses a replay up to the last instant, and says that it has low trust", async () => {
      const [{ decide, clock }, call] = [createWorld(), bot.sign()];
      await decide(call);
      clock.now += LIFE;
      const decision = await decide(call);
      expect(decision).to.include({ code: REPLAY, status: 401 });
      expect(decision.headers["x-supelock-trust"]).to.equal("low");
    });

    it("refuses a replay whose look-up outlasts the nonce", async () => {
      let delay = 0;
      const humanOf = async () => ((world.clock.now += delay), adult({ expiresAtMs: Infinity }));
      const world = createWorld({ agent: { human: true } }, { humans: { humanOf } });
      const call = bot.sign();
      expect(await world.outcomes(call)).to.deep.equal([HIGH]);
      delay = LIFE + 5000;
      expect(await world.outcomes(call)).to.deep.equal(["SIGNATURE_EXPIRED"]);
    });

    it("does not take the same name under another scheme for it", async () => {
      const calls = [bot.sign({ scheme: "other" }), createAgent("own:bot").sign({ scheme: "supelock" })];
      expect(await createWorld().outcomes(...calls)).to.deep.equal([LOW, "high anonymous"]);
    });

    it("refuses two schemes at once, and spends neither nonce", async () => {
      const call = bot.sign();
      const both = bot.sign({ scheme: "other", headers: call.headers });
      expect(await createWorld().outcomes(both, call)).to.deep.equal(["SEVERAL_SCHEMES", HIGH]);
    });

    it("lets Host choose among the configured origins only", async () => {
      const { outcomes } = createWorld({}, { origin: [ORIGIN, "https://b.example"] });
      const to = (host: string) => bot.sign({ origin: `https://${host}`, headers: { host } });
      expect(await outcomes(to("b.example"), to("c.example"))).to.deep.equal([HIGH, "BAD_SIGNATURE"]);
    });
  });

  it("checks trust, path, intent and rate in that order, and counts only what passes the first three", async () => {
    const rules = { rate_limit: "1/minute", trust_required: "high", allowed_paths: ["/a"], allowed_intents: ["read"] };
    const listed = (target: string, intent?: string) => bot.sign({ scheme: "supelock", target, intent });
    const calls = [{ target: "/b" }, listed("/b"), listed("/a"), listed("/a", "write"), listed("/a?/b", "read")];
    expect(await createWorld({ anonymous: rules }).outcomes(...calls, listed("/a", "read"))).to.deep.equal([
      "TRUST_REQUIRED",
      "PATH_NOT_ALLOWED",
      "INTENT_NOT_ALLOWED",
      "INTENT_NOT_ALLOWED",
      "high anonymous",
      LIMITED,
    ]);
  });

  describe("with keys that anyone can make", () => {
    it("gives them no actor and no trust", async () => {
      const decision = await createWorld().decide(createAgent().sign());
      expect(decision.ok && decision.facts)
        .to.include({ trust: "low" })
        .and.not.to.have.property("actor");
      const strict = createWorld({ anonymous: { trust_required: "high" } });
      expect(await strict.outcomes(createAgent().sign())).to.deep.equal(["TRUST_REQUIRED"]);
    });

    it("counts them with their address, also when a registry lists them", async () => {
      const calls = [{}, ...["own", "own", "supelock"].map((scheme) => createAgent().sign({ scheme }))];
      expect(await createWorld().outcomes(...calls)).to.deep.equal([LOW, LOW, LIMITED, LIMITED]);
    });

    it("refuses their replays", async () => {
      const call = createAgent().sign();
      expect(await createWorld().outcomes(call, call)).to.deep.equal([LOW, REPLAY]);
    });

    it("keeps room for others' nonces, and treats the overflow as unsigned", async () => {
      const { decide, outcomes } = createWorld({}, { nonces: new MemoryNonceStore({ maxNonces: 20 }) });
      const flood = await Promise.all(times(25, (n) => decide(createAgent().sign({ peer: `198.51.100.${n}` }))));
      expect(flood.filter((decision) => decision.ok)).to.have.length(25);
      expect(flood.filter((decision) => decision.ok && decision.facts.signer)).to.have.length(4);
      expect(await outcomes(bot.sign(), bot.sign({ scheme: "supelock" }))).to.deep.equal([HIGH, "high anonymous"]);
    });

    it("looks up 30 of them a minute for one address, and still serves an agent that it knows", async () => {
      const { outcomes, humans, lookups, clock } = createWorld({ agent: { human: true }, human_policy: "agent" });
      const known = createAgent();
      humans.set(known.key, adult());
      await outcomes(known.sign(), ...times(30, () => createAgent().sign()));
      expect(await outcomes(createAgent().sign(), known.sign())).to.deep.equal(["TOO_MANY_KEYS", HIGH]);
      expect(lookups).to.have.length(32);
      clock.now += 60_000;
      expect(await outcomes(createAgent().sign())).to.deep.equal([LOW]);
    });
  });

  describe("asked for a human", () => {
    const human = { min_age: 18, sanctions_clear: true, max_agents: 2 };
    const SHORTFALLS = {
      HUMAN_REQUIRED: undefined,
      HUMAN_PROOF_EXPIRED: adult({ expiresAtMs: START }),
      HUMAN_AGE_NOT_PROVEN: adult({ olderThan: 17 }),
      HUMAN_SANCTIONS_NOT_PROVEN: adult({ sanctionsClear: false }),
      TOO_MANY_AGENTS: adult({ agentCount: 3 }),
    };
    for (const [code, person] of Object.entries(SHORTFALLS)) {
      it(`gives a named agent ${code}, and any other the default policy`, async () => {
        const { outcomes, humans } = createWorld({ agent: { human }, human_policy: "agent" });
        if (person) humans.set(bot.key, person);
        expect(await outcomes(bot.sign(), bot.sign({ scheme: "other" }))).to.deep.equal([code, LOW]);
        humans.set(bot.key, adult({ agentCount: 2, expiresAtMs: START + 1 }));
        expect(await outcomes(bot.sign(), bot.sign({ scheme: "other" }))).to.deep.equal([HIGH, HIGH]);
      });
    }

    it("shuts out unsigned traffic if the default policy asks", async () => {
      const { outcomes, humans } = createWorld({ anonymous: { human: true } });
      const agent = createAgent();
      humans.set(agent.key, adult());
      expect(await outcomes({}, agent.sign())).to.deep.equal(["HUMAN_REQUIRED", "high anonymous"]);
    });

    for (const [per, fourth] of [
      ["human", LIMITED],
      ["agent", HIGH],
    ]) {
      it(`keeps one limit per ${per}, whatever the scheme`, async () => {
        const world = createWorld({ agent: { human: true, rate_limit_per: per }, human_policy: "agent" });
        const [first, sibling, unrelated] = times(3, () => createAgent());
        world.humans.set(first.key, adult()).set(sibling.key, adult());
        world.humans.set(unrelated.key, adult({ nullifier: 8n }));
        await world.outcomes(...times(3, () => first.sign()));
        const calls = [sibling.sign(), first.sign({ scheme: "other" }), unrelated.sign()];
        expect(await world.outcomes(...calls)).to.deep.equal([fourth, LIMITED, HIGH]);
      });
    }

    it("asks the registry nothing when no policy needs it", async () => {
      const { outcomes, lookups } = createWorld();
      await outcomes(bot.sign(), createAgent().sign());
      expect(lookups).to.deep.equal([]);
    });
  });

  it("lets an approved key through a policy that asks for approval", async () => {
    const friend = createAgent();
    const world = createWorld({ anonymous: { approval_required: true } }, { approve: ({ key }) => key === friend.key });
    const outcomes = await world.outcomes({}, createAgent().sign(), friend.sign());
    expect(outcomes).to.deep.equal(["AUTH_CLAIM_REQUIRED", "AUTH_CLAIM_REQUIRED", "high anonymous"]);
    const refused = await world.decide(createAgent().sign());
    expect(refused).to.include({ status: 403 });
    expect(refused.headers).to.include({ "x-sigilum-code": "AUTH_CLAIM_REQUIRED" });
  });

  it("takes nothing but true for an approval", async () => {
    const approve = () => ({ authorized: false }) as never;
    const { outcomes } = createWorld({ anonymous: { approval_required: true } }, { approve });
    expect(await outcomes(createAgent().sign())).to.deep.equal(["AUTH_CLAIM_REQUIRED"]);
  });

  it("asks in vain for the approval of 30 agents a minute for one address, and still serves an approved one", async () => {
    let asked = 0;
    const { outcomes } = createWorld(
      { anonymous: { approval_required: true } },
      { approve: ({ actor }) => (asked++, actor === "own:friend") },
    );
    const friend = createAgent("friend");
    await outcomes(friend.sign(), ...times(30, (n) => createAgent(`new-${n}`).sign()));
    expect(await outcomes(createAgent().sign(), friend.sign())).to.deep.equal(["TOO_MANY_KEYS", "high anonymous"]);
    expect(asked).to.equal(32);
  });

  const FAILURES = {
    "source of keys": (fail) => ({ schemes: [{ ...plugIn("own"), authenticate: fail }] }),
    registry: (fail) => ({ humans: { humanOf: fail } }),
    "approval check": (fail) => ({ approve: fail }),
    "nonce store": (fail) => ({ nonces: { spend: fail } }),
    "limit store": (fail) => ({ limits: { count: fail } }),
  };
  for (const [part, options] of Object.entries(FAILURES)) {
    it(`answers 503 when the ${part} fails or hangs, and tells the operator alone why`, async () => {
      const errors: unknown[] = [];
      for (const fail of [down, () => new Promise(() => undefined)]) {
        const settings = {
          approve: () => true,
          timeoutMs: 1,
          onError: (error) => errors.push(error),
          ...options(fail),
        };
        const { decide, humans } = createWorld({ agent: { human: true, approval_required: true } }, settings);
        humans.set(bot.key, adult());
        expect(await decide(bot.sign())).to.include({ ok: false, status: 503, code: "CHECK_UNAVAILABLE" });
      }
      expect(errors[0]).to.include({ message: "down" });
      expect(errors[1]).to.include({ code: "TIMED_OUT" });
    });
  }

  it("keeps its counters through a reload, and its policy through a bad one", async () => {
    const { pipeline, outcomes } = createWorld();
    await outcomes({}, {});
    pipeline.reload({ text: policyText({ anonymous: { rate_limit: "3/minute" } }) });
    expect(() => pipeline.reload({ text: "policies: 1" })).to.throw("Line 1 of the policy");
    expect(await outcomes({}, {})).to.deep.equal([LOW, LIMITED]);
    expect(await pipeline.metrics()).to.include('passroot_agent_policy_reloads_total{outcome="refused"} 1');
  });

  it("reports each refusal for rate to a hook, which may fail", async () => {
    const events: RateLimitEvent[] = [];
    const { outcomes } = createWorld({}, { onRateLimited: (event) => (events.push(event), down()) });
    expect((await outcomes(...times(5, () => bot.sign()))).slice(3)).to.deep.equal([LIMITED, LIMITED]);
    const event = { policy: "agent", actor: "own:bot", address: "192.0.2.1", limit: 3, resetAtMs: START + 60_000 };
    expect(events).to.deep.equal([true, false].map((first) => ({ ...event, first })));
  });

  it("takes no label of its metrics from a request", async () => {
    const { pipeline, outcomes } = createWorld();
    await outcomes(bot.sign(), ...times(5, (n) => createAgent(`a${n}`).sign({ target: `/${n}`, intent: `i${n}` })));
    expect((await pipeline.metrics()).match(/^passroot.*/gm)).to.deep.equal([
      'passroot_agent_requests_total{scheme="own",trust="high",policy="agent",outcome="ALLOWED"} 1',
      'passroot_agent_requests_total{scheme="own",trust="low",policy="anonymous",outcome="ALLOWED"} 2',
      'passroot_agent_requests_total{scheme="own",trust="low",policy="anonymous",outcome="RATE_LIMITED"} 3',
    ]);
  });

  const WRONG: [object, string][] = [
    [{ origin: undefined }, "the option origin is needed"],
    [{ origin: `${ORIGIN}/v1` }, "with no path"],
    [{ schemes: [plugIn("own"), plugIn("own")] }, "a name of its own"],
    [{ schemes: undefined }, "must be a list"],
    [{ trustProxies: [] }, 'no option "trustProxies"'],
    [{ watch: true }, "needs a policy in a file"],
    [{ maxBodyBytes: NaN }, "maxBodyBytes must be a whole number"],
  ];
  for (const [options, message] of WRONG) {
    it(`is not made with a wrong option: ${message}`, () => {
      expect(() => createWorld({}, options))
        .to.throw(message)
        .with.property("code", "INVALID_OPTION");
    });
  }
});
