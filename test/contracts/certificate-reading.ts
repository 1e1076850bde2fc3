import { expect } from "chai";
import { ethers } from "hardhat";
import { Element } from "../../sdk/documents/ber";
import * as der from "../../sdk/testing/der";
import { hex } from "./certificates";
import { partsOf, type Part } from "./mutants";

const { hexlify } = ethers;
export const elementOf = (bytes: Uint8Array) => Element.parse(bytes, "The mutant");
const timeOf = ({ whole }: Part) => BigInt(Math.max(0, elementOf(whole).time()));

/** The content of a run that must be one element with this tag. */
export function only(tag: number, run: Uint8Array): Buffer {
  const parts = partsOf(run);
  expect(parts.map((part) => part.tag)).to.deep.equal([tag]);
  return parts[0].content;
}

/** A certificate as RFC 5280 has it, read with none of the contracts' code. */
export function readCertificate(bytes: Uint8Array) {
  const [body, algorithm, signature, ...beyond] = partsOf(only(0x30, bytes));
  const fields = partsOf(only(0x30, body.whole));
  const [version, serial, , issuer, validity, subject, keyInfo, more] = fields;
  expect([beyond, version.whole, signature.content[0]]).to.deep.equal([[], hex("a003020102"), 0]);
  expect(fields.map(({ tag }) => tag)).to.deep.equal([0xa0, 2, 0x30, 0x30, 0x30, 0x30, 0x30, ...(more ? [0xa3] : [])]);
  expect(fields[2].whole).to.deep.equal(algorithm.whole);
  const list = (more ? partsOf(only(0x30, more.content)) : []).map(({ whole }) => partsOf(only(0x30, whole)));
  const valueOf = (id: string) => list.findLast(([name]) => name.content.equals(hex(id)))?.at(-1)?.content;
  const [constraints, usage, purposes] = ["551d13", "551d0f", "551d25"].map(valueOf);
  const limits = constraints ? partsOf(only(0x30, constraints)) : [];
  const pathLength = limits.find(({ tag }) => tag === 2);
  const unknown = list.findLast(
    ([id, flag]) => flag.whole.equals(der.TRUE) && !/^0x551d(13|0f)$/.test(hexlify(id.content)),
  );
  const [notBefore, notAfter, ...later] = partsOf(validity.content).map(timeOf);
  expect(later).to.deep.equal([]);
  // Only the first purpose is read, so what follows it may be anything.
  const purpose = purposes && only(0x30, purposes);
  return {
    body: hexlify(body.whole),
    signatureAlgorithm: hexlify(algorithm.whole),
    signature: hexlify(only(0x03, signature.whole).subarray(1)),
    serial: hexlify(serial.content),
    issuer: hexlify(issuer.whole),
    subject: hexlify(subject.whole),
    publicKeyInfo: hexlify(keyInfo.whole),
    notBefore,
    notAfter,
    isAuthority: limits[0]?.whole.equals(der.TRUE) ?? false,
    pathLength: pathLength ? BigInt(hexlify(pathLength.content)) : ethers.MaxUint256,
    keyUsage: usage ? hexlify(only(0x03, usage).subarray(1)).padEnd(6, "0") : "0xffff",
    purpose: purpose ? hexlify(purpose.subarray(2, 2 + purpose[1])) : "0x",
    unknownCritical: unknown ? hexlify(unknown[0].content) : "0x",
  };
}
