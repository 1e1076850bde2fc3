import { expect } from "chai";
import hre from "hardhat";
import { keyHashOf } from "../../sdk/documents/certificate";
import { ecKey, makeCountry, makeLdif, makeRevocationList, makeSigner, type Certified } from "../../sdk/testing/pki";
import { buildTrust } from "../../sdk/trust/build";
import { Trust } from "../../sdk/trust/trust";
import { writeTrustFolder } from "../../sdk/trust/trust-folder";
import { parseCertificate } from "../../sdk/trust/x509";
import { assertFitFor } from "../../tasks/trust/settings";
import { filesIn, useWorld } from "../governance/fixture";
import { quietly, taskRefusal } from "../support/tasks";
import { flipped, itemsOf, listOf, trustOf, useScratch } from "./support";

describe("the trust tasks", () => {
  const scratch = useScratch();
  const [nl, un] = ["NL", "UN"].map((country) => makeCountry({ country }));
  const de = makeCountry({ country: "DE", key: ecKey("brainpoolP256r1") });
  const renamed = makeCountry({ previous: nl, role: "renamed" });
  const trust = trustOf(nl, renamed, un, de);
  const [first, second, third, german] = [nl, nl, nl, de].map((country) => makeSigner(country));

  const run = (task: string, args = {}) => quietly(() => hre.run(task, { trust: scratch("trust"), ...args }));
  const files = (...contents: (Uint8Array | string)[]) => contents.map((content, i) => scratch(`file-${i}`, content));
  const ldifOf = (...signers: Certified[]) => makeLdif({ signers: signers.map(({ certificate }) => certificate) });
  const listing = (country: Certified, ...signers: Certified[]) =>
    makeRevocationList(
      country,
      signers.map(({ certificate }) => certificate),
    );
  const enrol = (...signers: Certified[]) => run("trust:enrol", { files: files(ldifOf(...signers)) });

  /** Whether the registries trust each signer. They must agree. */
  async function trusted(issuer: string, ...signers: Certified[]): Promise<boolean[]> {
    const { passport, idCard } = world.stack.registries;
    const keyHashes = signers.map(({ certificate }) => keyHashOf(parseCertificate(certificate).key));
    const [passports, idCards] = await Promise.all(
      [passport, idCard].map((registry) =>
        Promise.all(keyHashes.map((hash) => registry.isSigner(hash, Buffer.from(issuer)))),
      ),
    );
    expect(idCards).to.deep.equal(passports);
    return passports;
  }

  const world = useWorld(async () => {
    await writeTrustFolder(trust, scratch("trust"));
    await run("trust:set");
  });

  describe("trust:set", () => {
    it("sets the root once", async () => {
      expect(await world.stack.trustStore.trustRoot()).to.equal(trust.root);
      expect(await world.expectNoTrace(() => run("trust:set"))).to.include("already");
    });

    it("keeps test keys from a public chain, and unpinned lists unless they are allowed", () => {
      const pinned = buildTrust(itemsOf(listOf(nl)), { anchors: itemsOf(nl.certificate) }).trust;
      const asReal = ({ contents }: Trust) =>
        new Trust({ ...contents, keys: contents.keys.map((key) => ({ ...key, isTest: false })) });
      expect(() => assertFitFor("celoSepolia", pinned, true)).to.throw("test key");
      expect(() => assertFitFor("celoSepolia", asReal(trust), false)).to.throw("Nothing pinned");
      assertFitFor("celo", asReal(trust), true);
      assertFitFor("celo", asReal(pinned), false);
    });
  });

  describe("trust:enrol", () => {
    it("enrols what is genuine in an LDIF, for each issuer of its country, and nothing twice", async () => {
      const [ofUn, forged] = [makeSigner(un), { ...second, certificate: flipped(second.certificate, -1) }];
      const args = { files: files(ldifOf(first, first, ofUn, german, forged)) };
      await world.expectNoTrace(() => run("trust:enrol", { ...args, dryRun: true }));
      expect(await run("trust:enrol", args)).to.include(
        "By the chain's check: 4. By governance: 1. Enrolled before: 0. Refused: 1.",
      );
      expect(await trusted("NLD", first, second, ofUn, german)).to.deep.equal([true, false, false, false]);
      expect([await trusted("UNK", ofUn), await trusted("DEU", german)].flat()).to.deep.equal([true, true]);
      expect(await world.expectNoTrace(() => run("trust:enrol", args))).to.include("Enrolled before: 5");
    });

    it("keeps to the issuers that are asked for", async () => {
      await run("trust:enrol", { files: files(ldifOf(first, german)), issuers: "deu" });
      await taskRefusal(run("trust:enrol", { files: files(ldifOf(first)), issuers: "NLD,GER" }), "INVALID_ISSUERS");
      expect([await trusted("NLD", first), await trusted("DEU", german)].flat()).to.deep.equal([false, true]);
    });

    it("sends nothing when a file that was named is forged, on a curve that only it can check", async () => {
      const args = { files: files(first.certificate, flipped(german.certificate, -1)) };
      await world.expectNoTrace(() => taskRefusal(run("trust:enrol", args), "NOT_SIGNED_BY_COUNTRY_KEY"));
    });

    it("refuses a folder that is not the chain's, files with no signer, and a signer past the cut-off", async () => {
      await writeTrustFolder(trustOf(nl), scratch("other"));
      await taskRefusal(
        run("trust:enrol", { trust: scratch("other"), files: files(first.certificate) }),
        "TRUST_ROOT_MISMATCH",
      );
      await taskRefusal(run("trust:enrol", { files: files(listOf(nl)) }), "NO_SIGNERS");
      await run("trust:cutoff", { day: "2022-01-02" });
      const old = makeSigner(nl, { validity: { from: "2020-01-01", to: "2022-01-01" } });
      await taskRefusal(run("trust:enrol", { files: files(old.certificate) }), "SIGNER_EXPIRED");
    });
  });

  describe("trust:revoke", () => {
    it("removes a signer of an earlier key for good, and bars one that was never submitted", async () => {
      await enrol(first, second);
      const args = { files: files(listing(renamed, first, third)) };
      await world.expectNoTrace(() => run("trust:revoke", { ...args, dryRun: true }));
      expect(await run("trust:revoke", args)).to.include("newly barred: 4. Removals: 2.");
      expect(await trusted("NLD", first, second)).to.deep.equal([false, true]);
      await world.expectNoTrace(() => run("trust:revoke", args));
      for (const [{ certificate }, code] of [
        [first, "SIGNER_REVOKED"],
        [third, "SIGNER_REVOKED"],
        [makeSigner(nl, { key: first.key }), "SIGNER_WAS_REMOVED"],
      ] as const) {
        await taskRefusal(run("trust:enrol", { files: files(certificate) }), code);
      }
    });

    it("removes a signer that governance added by hand, given its certificate", async () => {
      await run("signer:add", { type: "idCard", certificate: files(first.certificate)[0], country: "NLD" });
      const ldif = makeLdif({ signers: [first.certificate], revocationLists: [listing(nl, first)] });
      expect(await run("trust:revoke", { files: files(ldif) })).to.include("Removals: 1.");
      expect(await trusted("NLD", first)).to.deep.equal([false]);
    });

    it("lets a country end only its own use of a key, and for each of its issuers", async () => {
      const borrowed = makeSigner(un, { key: first.key });
      await enrol(first);
      await run("trust:enrol", { files: files(borrowed.certificate), issuers: "UNO" });
      expect(await run("trust:revoke", { files: files(listing(un, borrowed)) })).to.include("Removals: 2.");
      expect([await trusted("NLD", first), await trusted("UNO", borrowed)].flat()).to.deep.equal([true, false]);
      const again = { files: files(makeSigner(un, { key: first.key }).certificate), issuers: "UNK" };
      await taskRefusal(run("trust:enrol", again), "SIGNER_WAS_REMOVED");
    });

    it("does nothing on a forged list, or on another country's", async () => {
      await enrol(first);
      const forged = { files: files(listing({ ...nl, key: ecKey() }, first)) };
      await world.expectNoTrace(() => taskRefusal(run("trust:revoke", forged), "NOT_SIGNED_BY_COUNTRY_KEY"));
      await run("trust:revoke", { files: files(listing(de, first)) });
      expect(await trusted("NLD", first)).to.deep.equal([true]);
    });
  });

  it("writes batches for a Safe: for the curves that need it, and for several removals at once", async () => {
    await world.handOver();
    const printed = await enrol(first, second, third, german);
    expect([await trusted("NLD", first), await trusted("DEU", german)].flat()).to.deep.equal([true, false]);
    await world.execute(printed);
    expect(await trusted("DEU", german)).to.deep.equal([true]);

    const removal = await run("trust:revoke", { files: files(listing(nl, first, second)) });
    expect(filesIn(removal)).to.have.length(3);
    // Anyone may enrol a signer while the owners sign, and that must not spoil the batches.
    await enrol(makeSigner(nl));
    await world.execute(removal);
    expect(await trusted("NLD", first, second, third)).to.deep.equal([false, false, true]);
  });
});
