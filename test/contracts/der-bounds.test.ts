import { expect } from "chai";
import type { Contract } from "ethers";
import { ethers } from "hardhat";
import { MODULUS } from "./certificate-faults";
import { hex, rsaKeyInfo } from "./certificates";
import { withChain } from "./chain";

describe("the bounds of the contracts' DER reader", () => {
  let parsers: Contract;
  withChain(async () => (parsers = await ethers.deployContract("ParserHarness")));

  it("keep an element inside its parent, even where the reading stops before the parent's end", async () => {
    const nameWithSetOf = (length: string) => hex(`300d31${length}3009060355040613024e4c`);
    expect(await parsers.country(nameWithSetOf("0b"))).to.equal("0x4e4c");
    await expect(parsers.country(nameWithSetOf("0a"))).to.be.revertedWithCustomError(parsers, "MalformedDer");
  });

  it("read a number of 32 bytes, and call one of 33 malformed", async () => {
    const refusalOf = (exponent: bigint) => expect(parsers.rsaKey(rsaKeyInfo(MODULUS, exponent))).to.be;
    await refusalOf(2n ** 256n - 1n).revertedWithCustomError(parsers, "UnsupportedPublicKey");
    await refusalOf(2n ** 256n + 3n).revertedWithCustomError(parsers, "MalformedDer");
  });
});
