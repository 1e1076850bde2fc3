// Inputs within the limits of size that would take minutes or gigabytes, were they not refused first.
import { Element, TAG } from "../../sdk/documents/ber";
import { readCurve } from "../../sdk/documents/curves";
import { readSignedData } from "../../sdk/documents/signed-data";
import { policyToStruct } from "../../sdk/encoding/policy";
import { parseXmlList } from "../../sdk/sanctions/treasury/xml-list";
import * as der from "../../sdk/testing/der";
import { MASTER_LIST_OID, readMasterList } from "../../sdk/trust/master-list";
import { expectRefusal } from "../trust/support";
import { sample } from "./parser";

describe("an input that is small and dear", () => {
  const huge = Buffer.alloc(4 * 2 ** 20, 1);
  const parse = (bytes: Uint8Array) => Element.parse(bytes, "The file");

  /** The sample master list, with one field of its signer's information replaced. */
  function listWith(index: number, field: Uint8Array) {
    const envelope = parse(sample("trust/utopia.ml"));
    const parts = envelope.child(1).child(0, TAG.context).children();
    const fields = parts.at(-1)!.child(0, TAG.set).children();
    const signers = der.set(der.sequence(...fields.map(({ bytes }) => bytes).with(index, field)));
    const signedData = der.sequence(...parts.map(({ bytes }) => bytes).with(-1, signers));
    return der.sequence(envelope.child(0).bytes, der.explicit(0, signedData));
  }

  it("is refused for one long object identifier, or many short ones", () => {
    const many = Array(200).fill(der.element(TAG.oid, huge.subarray(0, 64)));
    for (const parts of [[der.element(TAG.oid, huge)], [der.element(0x0d, huge)], many]) {
      expectRefusal(() => parse(der.sequence(...parts)), "FILE_MALFORMED", "identifiers are too long");
    }
  });

  it("is refused for an identifier in a form that would hide it", () => {
    const identifier = der.element(TAG.oid, huge);
    const longTag = Buffer.concat([Buffer.of(0x1f), identifier]);
    for (const hidden of [der.element(0x26, huge), der.element(0x10, identifier), longTag]) {
      expectRefusal(() => parse(der.sequence(hidden)), "FILE_MALFORMED", "a form that its type does not have");
    }
  });

  it("is refused for a signature of megabytes", () => {
    expectRefusal(() => readMasterList(listWith(5, der.octetString(huge))), "LIST_SIGNATURE_INVALID");
  });

  it("is refused for a signer's name of megabytes", () => {
    const list = parse(listWith(1, der.element(0x80, huge)));
    expectRefusal(() => readSignedData(list, [MASTER_LIST_OID.content]), "FILE_MALFORMED", "name is too long");
  });

  it("is refused for a curve of megabytes", () => {
    expectRefusal(() => readCurve(parse(der.sequence(der.octetString(huge)))), "FILE_MALFORMED", "too long");
  });

  it("is refused for a listed name of very many words or letters", () => {
    for (const [start, cause] of [
      ["A ".repeat(40), "over 40 words"],
      ["A".repeat(350), "longer than 350"],
    ]) {
      const bytes = Buffer.from(`${sample("sdn.xml")}`.replaceAll("<lastName>", `<lastName>${start}`));
      expectRefusal(() => parseXmlList({ name: "sdn.xml", bytes }), "LIST_MALFORMED", cause);
    }
  });

  it("is refused for a policy's country of megabytes", () => {
    expectRefusal(
      () => policyToStruct({ issuer: { out: ["BA".repeat(2 ** 21)] } }),
      "INVALID_POLICY",
      "no country code",
    );
  });
});
