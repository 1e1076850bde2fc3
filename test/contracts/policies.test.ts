import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { COUNTRY_TABLE } from "../../sdk/encoding/country-table.generated";
import { dayOf } from "../../sdk/encoding/date";
import { DOCUMENT_TYPE_NAMES } from "../../sdk/encoding/document-type";
import { encodePolicy, hashPolicy, policyFromStruct, type Policy } from "../../sdk/encoding/policy";
import { REVEALABLE } from "../../sdk/encoding/record";
import { SANCTIONS_TREES } from "../../sdk/encoding/sanctions";
import { deployStack } from "../support/stack";
import { withChain } from "./chain";

const code = fc.stringMatching(/^[A-Z]{3}$/);
const codes = fc.array(code, { minLength: 1, maxLength: 4 });
const countries = fc.oneof(fc.record({ in: codes }), fc.record({ out: codes }));
const day = (min: number, max: number) => fc.integer({ min, max }).map((days) => dayOf(days * 86_400));
const range = fc.record({ from: day(-40_000, 10_000), to: day(10_000, 2_900_000) }, { requiredKeys: [] });
const policies: fc.Arbitrary<Policy> = fc.record(
  {
    minAge: fc.integer({ min: 0, max: 130 }),
    maxAge: fc.integer({ min: 130, max: 255 }),
    birthDate: range,
    expiry: range,
    nationality: countries,
    issuer: countries,
    documentTypes: fc.subarray([...DOCUMENT_TYPE_NAMES], { minLength: 1 }),
    reveal: fc.subarray([...REVEALABLE]),
    sanctions: fc.subarray([...SANCTIONS_TREES], { minLength: 1 }),
    allowExpired: fc.boolean(),
  },
  { requiredKeys: [] },
);

const hex = (text: string) => ethers.hexlify(ethers.toUtf8Bytes(text));
const littleEndian = (text: string) => BigInt(hex([...text].reverse().join("")));

describe("the hub's policies", () => {
  let hub: Contract;
  withChain(async () => ({ hub } = await deployStack()));

  const encode = (policy: unknown) => ethers.AbiCoder.defaultAbiCoder().encode(hub.setPolicy.fragment.inputs, [policy]);

  async function expectStored(id: string, policy: Policy): Promise<void> {
    expect(await hub.getPolicyHash(id)).to.equal(hashPolicy(policy));
    expect(encode(await hub.getPolicy(id))).to.equal(encode(encodePolicy(policy)));
  }

  async function roundTrip(policy: Policy): Promise<void> {
    const struct = encodePolicy(policy);
    await hub.setPolicy(struct);
    await expectStored(ethers.keccak256(encode(struct)), policyFromStruct(struct));
  }

  it("hashes and returns any policy as the SDK does", async () => {
    await fc.assert(fc.asyncProperty(policies, roundTrip), { seed: 7, numRuns: 30, examples: [[{}]] });
  });

  it("hashes the first and last bit of a word, and of the bitmap", async () => {
    await roundTrip({ nationality: { in: ["AAA", "AGM", "AGN", "ZZZ"] } });
  });

  it("takes a set with a country in every word of the bitmap", async () => {
    const letters = [..."ABCDEFGHIJKLMNOPQRSTUVWXYZ"];
    await roundTrip({
      issuer: { out: letters.flatMap((first) => [..."AFHLOSUZ"].map((second) => `${first}${second}A`)) },
    });
  });

  it("hashes the set of every country", async () => {
    await roundTrip({ nationality: { in: COUNTRY_TABLE.split(" ").map((entry) => entry.slice(0, 3)) } });
  });

  it("stores a policy once, and gives its id each time", async () => {
    const struct = encodePolicy({ minAge: 21 });
    const id = ethers.keccak256(encode(struct));
    await expect(hub.setPolicy(struct))
      .to.emit(hub, "PolicySet")
      .withArgs(id, hashPolicy({ minAge: 21 }));
    await expect(hub.setPolicy(struct)).not.to.emit(hub, "PolicySet");
    expect(await hub.setPolicy.staticCall(struct)).to.equal(id);
  });

  it("reverts on an unknown id", async () => {
    expect(await hub.verificationConfigV2Exists(ethers.ZeroHash)).to.equal(false);
    for (const getter of ["getPolicy", "getPolicyHash", "getVerificationConfigV2"]) {
      await expect(hub[getter](ethers.ZeroHash))
        .to.be.revertedWithCustomError(hub, "PolicyUnknown")
        .withArgs(ethers.ZeroHash);
    }
  });

  const INVALID: [change: object, error: string, args: unknown[]][] = [
    [{ minAge: 19, maxAge: 18 }, "InvalidAgeRange", [19, 18]],
    [{ bornFrom: 19000229 }, "InvalidDateRange", [19000229, 0]],
    [{ bornTo: 20001301 }, "InvalidDateRange", [0, 20001301]],
    [{ bornTo: 100000101 }, "InvalidDateRange", [0, 100000101]],
    [{ expiresFrom: 20300400 }, "InvalidDateRange", [20300400, 0]],
    [{ expiresTo: 20300431 }, "InvalidDateRange", [0, 20300431]],
    [{ expiresFrom: 20300102, expiresTo: 20300101 }, "InvalidDateRange", [20300102, 20300101]],
    [{ nationality: [3, [hex("NLD")]] }, "InvalidCountryRule", [3, 1]],
    [{ nationality: [1, []] }, "InvalidCountryRule", [1, 0]],
    [{ issuer: [0, [hex("IRN")]] }, "InvalidCountryRule", [0, 1]],
    [{ issuer: [2, [hex("NLD"), hex("D<<")]] }, "InvalidCountry", [hex("D<<")]],
    [{ issuer: [2, [hex("AA[")]] }, "InvalidCountry", [hex("AA[")]],
    [{ issuer: [2, [hex("@AA")]] }, "InvalidCountry", [hex("@AA")]],
    [{ documentTypes: 1 }, "InvalidMask", [1, 0b11110]],
    [{ documentTypes: 32 }, "InvalidMask", [32, 0b11110]],
    [{ reveal: 128 }, "InvalidMask", [128, 127]],
    [{ sanctions: 8 }, "InvalidMask", [8, 7]],
  ];
  for (const [change, error, args] of INVALID) {
    it(`refuses ${JSON.stringify(change)}`, async () => {
      await expect(hub.setPolicy({ ...encodePolicy({}), ...change }))
        .to.be.revertedWithCustomError(hub, error)
        .withArgs(...args);
    });
  }

  describe("from a Self config", () => {
    const NONE = [false, false, false];
    const excluding = (...words: bigint[]) => [false, 0, true, [...words, 0, 0, 0].slice(0, 4), NONE];

    const MEANINGS: [name: string, config: unknown[], policy: Policy][] = [
      [
        "its countries as issuers, and D<< as DEU",
        excluding(littleEndian("IRND<<")),
        { issuer: { out: ["IRN", "DEU"] } },
      ],
      ["an empty list as no rule", excluding(0n), {}],
      ["nothing from values whose flags are off", [false, 999, false, [1, 2, 3, 4], NONE], {}],
      ["its age as the least", [true, 255, false, [0, 0, 0, 0], NONE], { minAge: 255 }],
      ...SANCTIONS_TREES.map((tree, i): [string, unknown[], Policy] => [
        `flag ${i} as the ${tree} tree`,
        [false, 0, false, [0, 0, 0, 0], NONE.with(i, true)],
        { sanctions: [tree] },
      ]),
    ];
    for (const [name, config, policy] of MEANINGS) {
      it(`reads ${name}`, async () => {
        const id = await hub.generateConfigId(config);
        await expect(hub.setVerificationConfigV2(config)).to.emit(hub, "VerificationConfigV2Set");
        await expectStored(id, policy);
        expect((await hub.getVerificationConfigV2(id)).toArray(true)).to.deep.equal(config);
      });
    }

    const fortyOne = "USA"
      .repeat(41)
      .match(/.{1,31}/g)!
      .map(littleEndian);
    const REFUSED: [name: string, config: unknown[], error: string][] = [
      ["an age that would wrap", [true, 256 + 18, false, [0, 0, 0, 0], NONE], "InvalidAgeRange"],
      ["a code in lower case, which would exclude nobody", excluding(littleEndian("usa")), "InvalidCountry"],
      ["a country after a gap", excluding(littleEndian("USA\0\0\0IRN")), "InvalidCountryPacking"],
      ["a 32nd byte in a word", excluding(1n << 248n), "InvalidCountryPacking"],
      ["a 41st country", excluding(...fortyOne), "InvalidCountryPacking"],
    ];
    for (const [name, config, error] of REFUSED) {
      it(`refuses ${name}`, async () => {
        await expect(hub.setVerificationConfigV2(config)).to.be.revertedWithCustomError(hub, error);
      });
    }
  });
});
