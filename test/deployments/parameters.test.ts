import { expect } from "chai";
import hre from "hardhat";
import { readdirSync } from "node:fs";
import { parametersText, parseParameters } from "../../tasks/deploy/parameters";

const USER = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const parse = (parameters: unknown, modules = ["Passroot"]) => parseParameters(JSON.stringify(parameters), modules);

describe("a deployment's parameters", () => {
  it("are valid in each network's file", () => {
    for (const file of readdirSync("ignition/parameters")) {
      const text = parametersText(hre, `ignition/parameters/${file}`);
      expect(parseParameters(text, ["Passroot"])).to.deep.equal(JSON.parse(text));
    }
  });

  for (const [what, parameters, fault] of [
    ["a misspelt name", { Passroot: { dategrace: 1 } }, "Passroot has no parameter dategrace"],
    ["a misspelt module", { passroot: {} }, "an unknown module passroot"],
    ["a time above its bound", { Passroot: { dateGrace: 21_601 } }, "dateGrace must be a number of seconds from 0 to"],
    ["a time below its bound", { Passroot: { snapshotMaxAge: 3599 } }, "snapshotMaxAge must be"],
    ["a time as text", { Passroot: { snapshotGrace: "1h" } }, "snapshotGrace must be"],
    ["the zero address", { Passroot: { admin: hre.ethers.ZeroAddress } }, "admin must be an address"],
    ["a mistyped address", { Passroot: { admin: USER.replace("7099", "7098") } }, "admin must be an address"],
    ["an agent registry with no hub", { AgentRegistry: {} }, "AgentRegistry.hub must be an address"],
    ["an unknown document type", { AgentRegistry: { hub: USER, documentTypes: 3 } }, "documentTypes must be a sum of"],
    ["too many agents", { AgentRegistry: { hub: USER, maxAgentsPerHuman: 65 } }, "must be a number from 1 to 64"],
    ["a check that outlasts its proof", { AgentRegistry: { hub: USER, proofLifetime: 3600 } }, "at most proofLifetime"],
    ["a list", [], "not JSON with an object for each module"],
  ] as const) {
    it(`are refused with ${what}`, () => {
      expect(() => parse(parameters))
        .to.throw(fault)
        .with.property("code", "INVALID_PARAMETERS");
    });
  }

  it("name at once all that a module lacks", () => {
    expect(() => parse({}, ["SanctionsUpdater", "Passroot"])).to.throw(/tee must be.*imageDigest must be/);
  });

  it("take a module of the operator's own as it is, with Ignition's large numbers", () => {
    expect(parse({ Club: { fee: "5n" } }, ["Club", "Passroot"])).to.deep.equal({ Club: { fee: 5n } });
  });
});
