import { expect } from "chai";
import * as gate from "../../sdk/gate";
import { GateError, MemorySessionAdapter, RedisSessionAdapter, x511, type ProviderContext } from "../../sdk/gate";
import { configWith, DOMAIN, notary, plainAdapter } from "./support";

describe("a gate's options", () => {
  const rules = (changes: object) => ({ disclosures: { minAge: 18, ...changes } });
  const WRONG: [object, string][] = [
    [{ basepath: "/x" }, 'x511 has no option "basepath"'],
    [{ domain: undefined }, "option domain must be an origin"],
    [{ domain: "shop.example" }, "option domain must be an origin"],
    [{ domain: "https://shop.example/app" }, "a path belongs in basePath"],
    [{ domain: "https://me:pw@shop.example" }, "option domain must be an origin"],
    [{ domain: "http://shop.example" }, "domain must be https, unless dev"],
    ...["", "x511", "//x", "/a/../b", "/a?b", "/:id"].map((basePath): [object, string] => [{ basePath }, "basePath"]),
    [{ dev: "false" }, "option dev must be true or false"],
    [{ mode: "session" }, "option mode must be"],
    [{ mode: { type: "session" } }, "option mode.ttl"],
    [{ mode: { type: "session", ttl: 0 } }, "option mode.ttl"],
    [{ mode: { type: "one-shot", ttl: 5 } }, 'mode has no option "ttl"'],
    [{ disclosures: undefined }, "options of disclosures must be"],
    [{ disclosures: {} }, "option disclosures.minAge"],
    [rules({ minAge: "18" }), "option disclosures.minAge"],
    [rules({ minAge: -1 }), "option disclosures.minAge"],
    [rules({ ofac: true }), 'disclosures has no option "ofac"'],
    [rules({ sanctions: "yes" }), "option disclosures.sanctions"],
    [rules({ nationality: {} }), "disclosures.nationality must have either"],
    [rules({ nationality: { included: ["FRA"], excluded: ["RUS"] } }), "disclosures.nationality must have either"],
    [rules({ nationality: { exclude: ["RUS"] } }), 'disclosures.nationality has no option "exclude"'],
    [rules({ nationality: { excluded: "RUS" } }), "disclosures.nationality.excluded must be a list"],
    [rules({ issuingState: { included: [] } }), "disclosures.issuingState.included allows no country"],
    [rules({ issuingState: { excluded: ["RU"] } }), 'option disclosures.issuingState.excluded has "RU"'],
    [{ providers: [] }, "option providers must list at least one"],
    [{ providers: [notary] }, "option providers[0] must be a provider"],
    [{ providers: [notary(), "selfie"] }, "option providers[1] must be a provider"],
    [{ providers: [notary(), notary()] }, 'providers has "notary" twice'],
    [{ providers: [notary({ verify: undefined })] }, 'provider "notary" must give'],
    [{ sessionAdapter: { ...plainAdapter(), consume: undefined } }, "sessionAdapter has no method consume"],
    [{ limits: { stream: 1 } }, 'limits has no option "stream"'],
    [{ limits: { streams: 0 } }, "option limits.streams"],
    [{ limits: { clientOf: "x-real-ip" } }, "option limits.clientOf"],
    [{ onError: true }, "option onError"],
  ];
  for (const [changes, message] of WRONG) {
    it(`refuses ${JSON.stringify(changes)}: ${message}`, () => {
      expect(() => x511(configWith(changes)))
        .to.throw(GateError, message)
        .with.property("code", "INVALID_OPTION");
    });
  }

  it("refuses a store's wrong option", () => {
    expect(() => new MemorySessionAdapter({ maxSessions: 0 })).to.throw(GateError, "maxSessions");
    expect(() => new RedisSessionAdapter("redis://localhost" as never)).to.throw(GateError, "client of ioredis");
  });

  it("fills in x511's defaults", () => {
    const { config } = x511({ domain: "https://Shop.example:443/", disclosures: { minAge: 18 }, providers: ["self"] });
    expect(config).to.deep.include({ domain: DOMAIN, basePath: "/", dev: false, mode: { type: "one-shot" } });
    expect(config.providers.map(({ name }) => name)).to.deep.equal(["self"]);
    expect(config.sessionAdapter).to.be.instanceOf(MemorySessionAdapter);
  });

  it("tells a provider every rule", () => {
    let told: ProviderContext | undefined;
    const disclosures = {
      minAge: 21,
      nationality: { included: ["FRA", "D<<", "FRA"] },
      issuingState: { excluded: ["RUS"] },
      sanctions: true,
    };
    const providers = [{ name: "spy", start: (context: ProviderContext) => notary().start((told = context)) }];
    x511(configWith({ dev: true, basePath: "/a/b/", disclosures, providers }));
    expect(told).to.have.all.keys("origin", "callbackUrl", "dev", "disclosures", "policy");
    expect(told!.callbackUrl).to.match(/^https:\/\/shop\.example\/a\/b\/verify\/spy\?gate=\w{12}$/);
    expect(told!.policy).to.deep.equal({
      minAge: 21,
      nationality: { in: ["DEU", "FRA"] },
      issuer: { out: ["RUS"] },
      sanctions: true,
    });
  });

  it("takes each of x511's country groups", () => {
    const groups = Object.entries(gate).filter(([name]) => name.endsWith("_COUNTRIES")) as [string, string[]][];
    const sizes = groups.map(([name, included]) => {
      const { config } = x511(configWith(rules({ nationality: { included } })));
      return [name.split("_")[0], config.disclosures.nationality!.included!.length];
    });
    const expected = { ALL: 249, EU: 27, EEA: 30, SCHENGEN: 29, ASEAN: 11, MERCOSUR: 5, AMERICAS: 35 };
    expect(Object.fromEntries(sizes)).to.deep.equal(expected);
  });
});
