import { expect } from "chai";
import hre from "hardhat";
import { X509Certificate } from "node:crypto";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { aadhaarSigner } from "../../sdk/documents/aadhaar";
import type { RsaKey } from "../../sdk/documents/certificate";
import { signerOf } from "../../sdk/documents/chip";
import { readChipFolder } from "../../sdk/documents/chip-files";
import { hashSnapshot } from "../../sdk/encoding/sanctions";
import { buildSanctionsTrees } from "../../sdk/sanctions";
import { writeSanctionsTrees } from "../../sdk/sanctions/trees-folder";
import { createTestAuthority } from "../../sdk/testing/authority";
import { readCertificateFile } from "../../sdk/trust/files";
import { parseCertificate } from "../../sdk/trust/x509";
import { assertAllowedOn } from "../../tasks/operate/signer";
import { withChain } from "../contracts/chain";
import { sharedData } from "../support/shared-data";
import type { Stack } from "../support/stack";
import { deployRecorded, quietly, taskRefusal, useDeploymentsDir } from "../support/tasks";

const UIDAI = "samples/aadhaar/test-uidai.pem";

describe("the operator's tasks", () => {
  const folder = useDeploymentsDir();
  const run = (task: string, args: object) => quietly(() => hre.run(task, args));
  const saved = (name: string, content: Uint8Array | string) => {
    writeFileSync(path.join(folder(), name), content);
    return path.join(folder(), name);
  };
  let stack: Stack;

  withChain(async () => (stack = await deployRecorded()));

  it("enrol the signer that a passport needs, once, from its certificate however that was saved", async () => {
    const passport = await readChipFolder("samples/passport", { today: "2026-01-01" });
    const { keyHash, country } = signerOf(passport);
    const pem = new X509Certificate(passport.signerCertificate).toString();
    const forms = [passport.signerCertificate, pem, Buffer.from(`\ufeff${pem.replaceAll("\n", "\r\n")}`, "utf16le")];
    for (const form of forms) {
      await run("signer:add", {
        type: "passport",
        certificate: saved("signer", form),
        country: country!.toLowerCase(),
      });
    }
    expect(await stack.registries.passport.isSigner(keyHash, Buffer.from(country!))).to.equal(true);
    expect(await stack.registries.passport.signerTreeSize()).to.equal(1);
  });

  it("enrol a UIDAI certificate for IND, but not in a dry run, and remove it", async () => {
    const { keyHash } = aadhaarSigner(parseCertificate(await readCertificateFile(UIDAI)).key as RsaKey);
    const isSigner = () => stack.registries.aadhaar.isSigner(keyHash, Buffer.from("IND"));
    const args = { type: "aadhaar", certificate: UIDAI };
    await run("signer:add", { ...args, dryRun: true });
    expect(await isSigner()).to.equal(false);
    await run("signer:add", args);
    await run("signer:remove", { ...args, dryRun: true });
    expect(await isSigner()).to.equal(true);
    await run("signer:remove", args);
    expect(await isSigner()).to.equal(false);
    await taskRefusal(run("signer:remove", { type: "aadhaar", keyHash: `${keyHash}` }), "SIGNER_UNKNOWN");
    expect(await run("signer:add", args)).to.include("REMOVED BEFORE");
  });

  it("name what is wrong with a signer", async () => {
    const { signerCertificate, countryCertificate } = createTestAuthority({ scheme: "ecdsa" });
    const pem = new X509Certificate(signerCertificate).toString();
    for (const [args, code, fault] of [
      [{ type: "visa" }, "INVALID_SIGNER", "type visa is not one of"],
      [{ type: "kyc" }, "INVALID_SIGNER", "see issuer:add"],
      [{ country: "GER" }, "INVALID_SIGNER", "an issuer's three letters"],
      [{ country: "NL" }, "INVALID_SIGNER", "three letters"],
      [{ certificate: saved("country", countryCertificate) }, "INVALID_SIGNER", "a certificate authority's"],
      [{ type: "aadhaar", certificate: UIDAI }, "INVALID_SIGNER", "IND alone"],
      [{ type: "aadhaar", country: "ind" }, "INVALID_SIGNER", "must be RSA-2048"],
      [{ certificate: "LICENSE" }, "FILE_MALFORMED", "is not a master list, an LDIF, a certificate"],
      [{ certificate: saved("chain", pem + pem) }, "WRONG_KIND_OF_FILE", "holds 2 certificates"],
    ] as const) {
      const attempt = run("signer:add", { type: "passport", country: "NLD", certificate: saved("one", pem), ...args });
      expect((await taskRefusal(attempt, code)).message).to.include(fault);
    }
  });

  it("keep a published test key to a local chain, whatever its certificate says", async () => {
    const sample = parseCertificate(await readCertificateFile(UIDAI));
    const name = { ...sample.subject, organization: "UIDAI", label: "UIDAI" };
    const renamed = { ...sample, subject: name, issuer: name };
    assertAllowedOn("localhost", "aadhaar", sample);
    expect(() => assertAllowedOn("celoSepolia", "aadhaar", renamed)).to.throw("a test key");
    expect(() => assertAllowedOn("celoSepolia", "passport", renamed)).to.throw("a test key");
  });

  it("keep a test authority's signer from the production chain", () => {
    const signer = parseCertificate(createTestAuthority({ scheme: "ecdsa" }).signerCertificate);
    assertAllowedOn("celoSepolia", "passport", signer);
    expect(() => assertAllowedOn("celo", "passport", signer)).to.throw("a test key");
  });

  it("tell UIDAI's certificates from the test ones that circulate with them", async function () {
    const read = async (name: string) =>
      parseCertificate(await readCertificateFile(sharedData(this, `aadhaar/${name}.pem`)));
    for (const year of [2017, 2021, 2024, 2026]) assertAllowedOn("celo", "aadhaar", await read(`uidai-${year}`));
    for (const test of [await read("anon-aadhaar-test"), await read("synthetic-test")]) {
      expect(() => assertAllowedOn("celoSepolia", "aadhaar", test)).to.throw("a test key");
    }
  });

  it("post a folder's trees to every registry", async () => {
    const individuals = [{ id: "1", names: ["NOBODY, Invented"], birthDates: ["1900-01-01"], documents: [] }];
    const trees = buildSanctionsTrees({ listDate: "2026-01-01", individuals });
    await writeSanctionsTrees(trees, folder());
    await run("snapshot:set", { trees: folder() });
    for (const registry of Object.values(stack.registries)) {
      await registry.checkSnapshot(hashSnapshot(trees.roots));
      expect((await registry.currentSnapshot()).listDate).to.equal(20260101);
    }
  });
});
