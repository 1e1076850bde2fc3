import { expect } from "chai";
import { ethers } from "hardhat";
import { DOCUMENT_TYPES } from "../../sdk/encoding/document-type";
import { hashIssuerKey } from "../../sdk/encoding/signer";
import { parsePublicKey } from "../../sdk/issuer/keys";
import { assertIssuerAllowedOn } from "../../tasks/issuers/add";
import { taskRefusal } from "../support/tasks";
import { CIRCUIT, signer, useIssuerTasks } from "./fixture";
import { sample } from "./support";

describe("governance of issuers", () => {
  const { world, file, run, add, remove, trusts } = useIssuerTasks();
  const keyHash = ethers.toBeHex(signer.keyHash, 32);

  it("opens a type to credentials only when asked to", async () => {
    const { hub } = world.stack;
    await world.expectNoTrace(() => taskRefusal(add("kyc,idCard"), "CIRCUIT_NOT_ENROLLED"));
    expect(await add("KYC, idcard", { enrolCircuit: true })).to.contain("enrol the KYC circuit for idCard");
    expect([await trusts("kyc"), await trusts("idCard"), await trusts("passport")]).to.eql([true, true, false]);
    expect(await hub.registerVerifier(DOCUMENT_TYPES.idCard, CIRCUIT)).to.equal(
      await hub.registerVerifier(DOCUMENT_TYPES.kyc, CIRCUIT),
    );
  });

  it("refuses an issuer on a hub that has no KYC circuit", async () => {
    await world.stack.hub.setRegisterVerifier(DOCUMENT_TYPES.kyc, CIRCUIT, ethers.ZeroAddress);
    await taskRefusal(add("kyc", { enrolCircuit: true }), "CIRCUIT_MISSING");
  });

  it("sends nothing in a dry run, or for an issuer that is there", async () => {
    expect(await world.expectNoTrace(() => add("kyc", { dryRun: true }))).to.contain("Would send");
    await add("kyc");
    expect(await world.expectNoTrace(() => add("kyc"))).to.contain("already");
    expect(await world.expectNoTrace(() => remove("kyc", { dryRun: true }))).to.contain("Would send");
  });

  it("removes by hash from the stated types, and lists the issuers that are left", async () => {
    await add("kyc,passport");
    expect(await run("remove", { keyHash, types: "kyc" })).to.contain(
      "The passport registry, which --types leaves out",
    );
    expect((await run("list")).split("\n")).to.eql([
      "passport (KYC circuit enrolled):",
      `  ${keyHash}`,
      "idCard (KYC circuit not enrolled): no issuer",
      "aadhaar (KYC circuit enrolled): no issuer",
      "kyc (KYC circuit enrolled):",
      `  ${ethers.toBeHex(2, 32)}`,
    ]);
  });

  it("keeps the sample issuer to a local chain", () => {
    const ofSample = hashIssuerKey(parsePublicKey(sample("issuer.public.json")));
    expect(() => assertIssuerAllowedOn("celoSepolia", ofSample)).to.throw("sample issuer");
    assertIssuerAllowedOn("localhost", ofSample);
    assertIssuerAllowedOn("celo", signer.keyHash);
  });

  it("names a wrong argument", async () => {
    await taskRefusal(add("kyc,visa"), "INVALID_ARGUMENT");
    await taskRefusal(add(","), "INVALID_ARGUMENT");
    await taskRefusal(add("kyc", { key: file("private") }), "FILE_MALFORMED");
    await taskRefusal(remove("kyc", { keyHash }), "INVALID_ARGUMENT");
    await taskRefusal(run("remove", { keyHash: "0x12", types: "kyc" }), "INVALID_ARGUMENT");
    await taskRefusal(remove("kyc"), "ISSUER_UNKNOWN");
  });
});
