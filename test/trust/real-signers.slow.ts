import { expect } from "chai";
import hre from "hardhat";
import { readFileSync } from "node:fs";
import { isPassrootError } from "../../sdk/encoding/errors";
import { makeCountry, makeLdif, makeRevocationList, makeSigner } from "../../sdk/testing/pki";
import { buildTrust } from "../../sdk/trust/build";
import { checkSigner } from "../../sdk/trust/check";
import { attempt } from "../../sdk/trust/errors";
import { readItemFiles } from "../../sdk/trust/files";
import type { Trust } from "../../sdk/trust/trust";
import { writeTrustFolder } from "../../sdk/trust/trust-folder";
import { useWorld } from "../governance/fixture";
import { sharedData } from "../support/shared-data";
import { quietly } from "../support/tasks";
import { flipped, trustOf, useScratch } from "./support";

describe("the trust tasks, at length", () => {
  const scratch = useScratch();
  const world = useWorld();
  const run = (task: string, args = {}) => quietly(() => hre.run(task, { trust: scratch("trust"), ...args }));
  const useTrust = async (trust: Trust) => {
    await writeTrustFolder(trust, scratch("trust"));
    await run("trust:set");
  };

  describe("with real signers", () => {
    let trust: Trust, signers: string;

    before(async function () {
      signers = sharedData(this, "pki/signers");
      trust = buildTrust(await readItemFiles([sharedData(this, "pki/master-lists")])).trust;
    });

    it("enrol a whole folder, through a Safe where the chain cannot check the curve", async () => {
      await useTrust(trust);
      await world.handOver();
      const printed = await run("trust:enrol", { files: [signers] });
      expect(printed).to.include("By the chain's check: 24. By governance: 5. Enrolled before: 0. Refused: 0.");
      await world.execute(printed);
      expect(await run("trust:enrol", { files: [signers] })).to.include("Enrolled before: 29.");
    });

    // The contract takes such a signature on the tool's word, so nothing else would notice.
    it("vouch for no certificate on such a curve with any one byte changed", () => {
      for (const name of ["DE-1", "OM-1"]) {
        const certificate = readFileSync(`${signers}/${name}.cer`);
        const passes = (at: number) => !isPassrootError(attempt(() => checkSigner(trust, flipped(certificate, at))));
        const { keys } = trust.contents;
        // Trying the country's other keys too would only take longer.
        trust.contents.keys = [checkSigner(trust, certificate).countryKey];
        expect([...certificate.keys()].filter(passes), name).to.deep.equal([]);
        trust.contents.keys = keys;
      }
    });
  });

  it("remove more signers than one batch holds, in one run", async () => {
    const country = makeCountry();
    const signers = Array.from({ length: 13 }, () => makeSigner(country).certificate);
    await useTrust(trustOf(country));
    await run("trust:enrol", { files: [scratch("signers", makeLdif({ signers }))] });
    await world.handOver();
    const args = { files: [scratch("list", makeRevocationList(country, signers.slice(1)))] };
    const first = await run("trust:revoke", args);
    expect(first).to.include("Removals: 24.");
    expect(new Set(first.match(/remove-passport[\w-]*\.json/g)).size).to.equal(2);
    await world.execute(first);
    expect(await run("trust:revoke", args)).to.include("newly barred: 0. Removals: 0.");
  });
});
