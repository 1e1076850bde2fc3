import { expect } from "chai";
import fc from "fast-check";
import { AllIds, configToPolicy, countryCodes, DefaultConfigStore, SelfBackendVerifier } from "../../sdk/backend";
import { packCountries } from "../../sdk/backend/self-signals";
import { readSubmission, userIdentifierOf } from "../../sdk/backend/submission";
import { backendRequest, encodeBackendBody, endpointScope } from "../../sdk/encoding/backend";
import { encodeUserContext } from "../../sdk/encoding/context";
import { buildPolicy } from "../../sdk/encoding/policy-builder";
import { refusal } from "../support/refusal";
import { issuesOf, readSelfData, submit, withoutInternet } from "./support";

const APP = { endpoint: "https://example.com", scopeSeed: "app", chainId: 31337, policy: {}, user: "0x01" };

describe("a backend's encodings", () => {
  it("gives Self's scopes and packed countries", function () {
    const vectors = readSelfData(this, "vectors.json");
    for (const { endpoint, seed, scope } of vectors.endpointScope) {
      expect(String(endpointScope(endpoint, seed))).to.equal(scope);
    }
    for (const { seed } of vectors.refusedSeeds) expect(() => endpointScope(APP.endpoint, seed)).to.throw("scope seed");
    for (const { countries, packed } of vectors.countryPacking.filter(({ countries }) => countries.length <= 40)) {
      expect(packCountries(countries).map(String)).to.deep.equal(packed);
    }
  });

  it("gives Self's contexts and user identifiers", function () {
    for (const vector of readSelfData(this, "vectors.json").userContext) {
      const userData = `0x${Buffer.from(vector.userDefinedData).toString("hex")}` as const;
      const { context } = backendRequest({ ...APP, chainId: vector.chainId, user: vector.userId, userData });
      expect(encodeUserContext(context).toLowerCase()).to.equal(vector.userContextData);
      expect(userIdentifierOf(context.user, vector.userIdType)).to.equal(vector.backendUserIdentifier);
    }
  });

  it("refuses an endpoint with no host, and one that would have a contract's scope", () => {
    for (const endpoint of ["", "/api", "HTTPS://example.com", "wss://example.com", "é.com", "a".repeat(280)]) {
      expect(() => backendRequest({ ...APP, endpoint }), endpoint).to.throw("An endpoint must be");
    }
    expect(() => backendRequest({ ...APP, endpoint: `https://0x${"ab".repeat(20)}/x` })).to.throw("be an address");
  });

  it("reads back any body that a holder writes", () => {
    const word = fc.bigInt(0n, 2n ** 256n - 1n);
    const pair = fc.tuple(word, word);
    const proofs = fc.record({ a: pair, b: fc.tuple(pair, pair), c: pair, pubSignals: fc.array(word) });
    const { context } = backendRequest(APP);
    const roundTrip = fc.property(proofs, (proof) => {
      const body = JSON.parse(JSON.stringify(encodeBackendBody({ documentType: "kyc", context, proof })));
      const read = readSubmission(body.attestationId, body.proof, body.publicSignals, body.userContextData);
      expect(read).to.deep.include({ attestationId: 4n, proof: { ...proof }, chainId: 31337n, userData: "0x" });
    });
    fc.assert(roundTrip, { seed: 6, numRuns: 30 });
  });

  it("names countries by their codes", () => expect(countryCodes.FRA).to.equal("France"));
});

describe("a backend's config", () => {
  it("means the same with minimumAge and with olderThan", () => {
    const policy = { minAge: 18, issuer: { out: ["IRN", "DEU"] }, sanctions: true };
    for (const age of [{ minimumAge: 18 }, { olderThan: 18 }, { minimumAge: 18, olderThan: 18 }]) {
      expect(configToPolicy({ ...age, excludedCountries: ["IRN", "D<<"], ofac: true })).to.deep.equal(policy);
    }
    expect(configToPolicy(policy)).to.deep.equal(policy);
    expect(configToPolicy({ minimumAge: 0, olderThan: null, excludedCountries: [], ofac: false })).to.deep.equal({});
  });

  it("takes ofac as MySQL gives it", () => {
    expect([configToPolicy({ ofac: 1 }), configToPolicy({ ofac: 0 })]).to.deep.equal([{ sanctions: true }, {}]);
  });

  const faults = [
    [{ ofac: 2 }, "ofac must be true or false"],
    [{ ofac: "1" }, "ofac must be true or false"],
    [{ birthDate: new (class Range {})() }, "birthDate must be an object"],
    [buildPolicy().gte("age", 18), "done().policy"],
    [{ minimumAge: 18, olderThan: 21 }, "differ"],
    [{ minimumAge: "18" }, "minimumAge must be a whole number"],
    [{ olderThan: NaN }, "olderThan must be a whole number"],
    [{ ofac: "false" }, "ofac must be true or false"],
    [{ minimumAge: 18, OFAC: true }, 'no key "OFAC"'],
    [{ minimum_age: 18 }, 'no rule "minimum_age"'],
    [{ excludedCountries: "IRN" }, "must be a list"],
    [{ excludedCountries: ["UK"] }, "GBR"],
    [{ nationality: { out: ["IRA"] } }, '"IRA"'],
    [Promise.resolve({ minimumAge: 18 }), "plain object"],
    [[], "plain object"],
  ] as const;
  for (const [config, message] of faults) {
    it(`is refused with "${message}" for ${JSON.stringify(config)}`, () => {
      expect(() => configToPolicy(config as never))
        .to.throw(message)
        .with.property("code", "INVALID_CONFIG");
    });
  }
});

describe("what a backend refuses before it reads a chain", () => {
  withoutInternet();
  let requests = 0;
  afterEach(() => expect(requests).to.equal(0));

  const client = { request: () => Promise.reject(new Error(String(++requests))) };
  const settings = ["app", APP.endpoint, true, AllIds, new DefaultConfigStore({}), "hex", { passroot: { client } }];
  const build = (values: unknown[]) => new SelfBackendVerifier(...(values as never as Parameters<never>));
  const proof = {
    a: [1n, 2n],
    b: [
      [1n, 2n],
      [3n, 4n],
    ],
    c: [1n, 2n],
    pubSignals: new Array(12).fill(0n),
  } as const;
  const body = encodeBackendBody({ documentType: "passport", context: backendRequest(APP).context, proof });

  const faults = {
    attestationId: [undefined, null, "one", 1.5, -1, [1], true],
    proof: [undefined, "proof", {}, { ...body.proof, a: ["1"] }, { ...body.proof, c: ["1", "2", "0"] }],
    publicSignals: [
      ...[undefined, "1", [], new Array(13).fill("0"), new Array(1e6).fill("0")],
      ...["", " 1", "-1", "1e3", null, 2 ** 60, String(2n ** 256n)].map((bad) => [bad, ...body.publicSignals.slice(1)]),
    ],
    userContextData: [undefined, 5, "00".repeat(63), "0".repeat(129), "zz".repeat(64), "00".repeat(64 + 4097)],
  };
  for (const [field, values] of Object.entries(faults)) {
    it(`refuses a malformed ${field}`, async () => {
      for (const value of values) {
        await refusal(submit(build(settings), { ...body, [field]: value }), "MALFORMED_REQUEST");
      }
    });
  }

  it("refuses an unknown id, and the proofs of a source that its options leave out", async () => {
    expect(await issuesOf(build(settings), { ...body, attestationId: 5 as never })).to.deep.equal(["InvalidId"]);
    expect(await issuesOf(build(settings), { ...body, publicSignals: new Array(21).fill("0") })).to.eql(["InvalidId"]);
    expect(await issuesOf(build(settings.with(6, { self: { client } } as never)), body)).to.deep.equal(["InvalidId"]);
  });

  it("takes a source that is false as off", async () => {
    const verifier = build(settings.with(6, { passroot: false, self: { client } } as never));
    expect(await issuesOf(verifier, body)).to.deep.equal(["InvalidId"]);
  });

  it("says when no hub is given and none is recorded", async () => {
    await refusal(submit(build(settings), body), "NO_DEPLOYMENT");
  });

  const wrongSettings = [
    [1, undefined, "must be text"],
    [2, "false", "mockPassport"],
    [3, [1], "allowedIds"],
    [4, {}, "configStorage"],
    [5, "address", "userIdentifierType"],
    [6, { nullifierStore: {} }, 'no option "nullifierStore"'],
    [6, { nullifiers: new Set() }, "consume"],
    [6, { self: false }, "no source"],
    [6, { passroot: undefined }, "leave no source"],
    [6, Promise.resolve({ passroot: { client } }), "plain object"],
    [6, { timeoutMs: 0 }, "timeoutMs"],
    [6, { self: { rpc: "" } }, 'no option "rpc"'],
    [6, { self: { client, rpcUrl: "http://127.0.0.1:1" } }, "not both"],
    [6, { self: { client, keys: { 1: {} } } }, "pinned key"],
    [6, { passroot: { client, hub: "0x12" } }, "A hub must be"],
  ] as const;
  for (const [index, value, message] of wrongSettings) {
    it(`refuses a wrong setting with "${message}"`, () => {
      expect(() => build(settings.with(index, value as never)))
        .to.throw(message)
        .with.property("code", "INVALID_OPTION");
    });
  }
});
