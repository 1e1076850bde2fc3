import { expect } from "chai";
import * as der from "../../sdk/testing/der";
import {
  LIST_SIGNER_EXTENSIONS,
  makeCountry,
  makeLdif,
  makeMasterList,
  makeRevocationList,
  makeSigner,
  ecKey,
} from "../../sdk/testing/pki";
import { buildTrust } from "../../sdk/trust/build";
import { coverageOf } from "../../sdk/trust/coverage";
import { issuersOf } from "../../sdk/trust/issuers";
import { Trust } from "../../sdk/trust/trust";
import { parseTrust, serializeTrust } from "../../sdk/trust/trust-file";
import { fingerprintOf } from "../../sdk/trust/x509";
import { expectRefusal, flipped, itemsOf, listOf, trustOf } from "./support";

describe("building the tree of country keys", () => {
  const [nl, fr, un] = ["NL", "fr", "UN"].map((country) => makeCountry({ country }));
  const build = (...files: (Uint8Array | string)[]) => buildTrust(itemsOf(...files));
  const pinned = (list: Uint8Array, ...anchors: Uint8Array[]) =>
    buildTrust(itemsOf(list), { anchors: itemsOf(...anchors) });
  const listSigner = (options = {}, issuer = nl) =>
    makeSigner(issuer, { role: "lists", extensions: LIST_SIGNER_EXTENSIONS, ...options });
  const listWith = (options) => makeMasterList(nl, [nl.certificate], options);

  it("gives each certificate one outcome", () => {
    const shared = ecKey();
    const listed = [
      nl,
      nl,
      makeCountry({ previous: nl }),
      makeCountry({ country: "ZZ" }),
      makeSigner(nl),
      makeCountry({ country: "BE", key: shared }),
      makeCountry({ country: "LU", key: shared }),
    ].map(({ certificate }) => certificate);
    const { trust, certificates, outcomes, leftOut } = build(makeMasterList(nl, [...listed, der.sequence(der.NULL)]));
    expect(certificates).to.equal(8);
    expect(outcomes).to.deep.equal({
      selfSigned: 1,
      link: 1,
      duplicate: 1,
      noIssuer: 1,
      notAuthority: 1,
      twoCountries: 2,
      unreadable: 1,
    });
    expect(leftOut.map(({ keyInTree }) => keyInTree)).to.deep.equal(Array(5).fill(false));
    expect(trust.contents.keys.map(({ country }) => country)).to.deep.equal(["NL", "NL"]);
  });

  it("writes the same file whatever the order of the lists", () => {
    const next = makeCountry({ previous: nl, role: "renamed" });
    const files = [listOf(nl, fr), listOf(un, next), makeRevocationList(next, [makeSigner(nl).certificate])];
    expect(serializeTrust(build(...files).trust)).to.equal(serializeTrust(build(...files.toReversed()).trust));
  });

  it("knows the issuers of states and of organisations", () => {
    const issuers = ["DE", "UN", "EU", "KS", "XK", "XO", "XP", "ZZ", "XX", "", "NLD"].map((code) =>
      issuersOf(code).join(),
    );
    expect(issuers).to.deep.equal(["DEU", "UNA,UNK,UNO", "EUE", "RKS", "RKS", "XOM", "XPO", "", "", "", ""]);
    expect(trustOf(nl, fr).contents.keys[0].issuers).to.deep.equal(["FRA"]);
  });

  describe("a list's signer", () => {
    it("is traced to the list's own country key, and marked as not pinned", () => {
      const [{ anchor }] = build(listOf(nl, fr)).trust.contents.lists;
      expect(anchor).to.include({
        country: "NL",
        pinned: false,
        fingerprint: fingerprintOf({ bytes: nl.certificate }),
      });
    });

    it("is pinned by any one of the anchors, which need not be listed", () => {
      const { lists, keys } = pinned(makeMasterList(nl, [fr.certificate]), un.certificate, nl.certificate).trust
        .contents;
      expect([lists[0].anchor.pinned, keys.length]).to.deep.equal([true, 1]);
    });

    it("is refused under a look-alike of the anchor", () => {
      expectRefusal(
        () => pinned(listOf(makeCountry({ country: "NL" }), nl), nl.certificate),
        "LIST_NOT_ANCHORED",
        "the anchors",
      );
    });

    it("is refused when its country key is in the envelope alone", () => {
      expectRefusal(() => build(makeMasterList(nl, [fr.certificate])), "LIST_NOT_ANCHORED", "in the list");
    });

    it("is refused under a listed document signer", () => {
      const signer = makeSigner(nl);
      const list = makeMasterList(signer, [nl.certificate, signer.certificate]);
      expectRefusal(() => build(list), "LIST_NOT_ANCHORED");
    });

    it("is refused in another country's name", () => {
      expectRefusal(() => build(listWith({ signer: listSigner({ country: "DE" }) })), "LIST_NOT_ANCHORED");
    });

    it("must be certified for master lists", () => {
      expectRefusal(
        () => build(listWith({ signer: makeSigner(nl) })),
        "LIST_SIGNER_INVALID",
        "not certified to sign master lists",
      );
    });

    it("is judged at the time of signing, and so is its country's certificate", () => {
      const validity = { from: "2021-01-01", to: "2022-01-01" };
      const signer = listSigner({ validity });
      expect(build(listWith({ signer, signedOn: "2022-01-01" })).certificates).to.equal(1);
      for (const signedOn of ["2020-12-31", "2022-01-02"]) {
        expectRefusal(() => build(listWith({ signer, signedOn })), "LIST_SIGNER_INVALID", `not valid on ${signedOn}`);
      }
      expectRefusal(() => build(listOf(makeCountry({ validity }))), "LIST_NOT_ANCHORED", "not valid on 2026-01-01");
      expectRefusal(() => build(listWith({ signedOn: null })), "FILE_MALFORMED", "signingTime");
    });

    it("is refused once its own country has revoked it", () => {
      const signer = listSigner();
      const list = makeMasterList(nl, [nl.certificate, fr.certificate], { signer });
      expect(build(list, makeRevocationList(fr, [signer.certificate])).revocationLists).to.equal(1);
      expectRefusal(() => build(list, makeRevocationList(nl, [signer.certificate])), "LIST_SIGNER_INVALID", "revoked");
    });

    it("is refused once a later key of its authority has revoked it, though its list leaves that key out", () => {
      const [signer, later] = [listSigner(), makeCountry({ previous: nl, country: "NL" })];
      const files = [listWith({ signer }), listOf(fr, later), makeRevocationList(later, [signer.certificate])];
      expectRefusal(() => build(...files), "LIST_SIGNER_INVALID", "revoked");
    });
  });

  it("gives a key the id of its leaf, however a trust file spells it", () => {
    const trust = trustOf(nl);
    const respelt = serializeTrust(trust).replace('"exponent": 0', '"exponent": 3');
    expect(respelt).to.not.equal(serializeTrust(trust));
    expect(parseTrust(respelt).contents.keys[0].id).to.equal(trust.contents.keys[0].id);
  });

  it("refuses a trust file with an RSA key too short to hold a signature", () => {
    const { contents } = trustOf(nl);
    const keys = [{ ...contents.keys[0], key: { type: "rsa", modulus: 255n, exponent: 3 } as const }];
    const json = serializeTrust(new Trust({ ...contents, keys }));
    expectRefusal(() => parseTrust(json), "TRUST_FILE_DAMAGED", "too short");
  });

  it("refuses an anchor that is no country's certificate, and anchors that are none", () => {
    expectRefusal(
      () => pinned(listOf(nl), makeSigner(nl).certificate),
      "WRONG_KIND_OF_FILE",
      "not a certificate authority's",
    );
    expectRefusal(() => pinned(listOf(nl), listOf(nl)), "WRONG_KIND_OF_FILE", "is a master list");
    expectRefusal(() => pinned(listOf(nl)), "WRONG_KIND_OF_FILE", "no certificate");
  });

  it("refuses a list with a changed certificate or signature, or with other content", () => {
    const list = listOf(nl, fr);
    for (const at of [300, -1]) expectRefusal(() => build(flipped(list, at)), "LIST_SIGNATURE_INVALID");
    expectRefusal(
      () => build(listWith({ content: der.sequence(der.integer(1), der.set()) })),
      "FILE_MALFORMED",
      "version 0",
    );
  });

  describe("an LDIF", () => {
    it("gives its master lists, and a bad one among them is set aside", () => {
      const { trust, refused } = build(makeLdif({ masterLists: [listOf(nl), flipped(listOf(fr), -1)] }));
      expect(trust.root).to.equal(trustOf(nl).root);
      expect(refused.map(({ code }) => code)).to.deep.equal(["LIST_SIGNATURE_INVALID"]);
    });

    it("adds no country key by its certificates, even an authority's", () => {
      const ldif = makeLdif({ signers: [makeSigner(nl).certificate, fr.certificate] });
      const { trust, signers, refused } = build(listOf(nl), ldif);
      expect([trust.root, signers, refused.length]).to.deep.equal([trustOf(nl).root, 1, 1]);
      expectRefusal(() => build(ldif), "NO_COUNTRY_KEYS", "master lists alone");
    });
  });

  it("tells by country who can enrol, and counts each known signer once", () => {
    const [de, next] = ["DE", "NL"].map((country) => makeCountry({ country, key: ecKey("brainpoolP256r1") }));
    const signers = [makeSigner(nl), makeSigner(next)].map(({ certificate }) => certificate);
    const coverage = coverageOf(build(listOf(nl, next, de, fr), makeLdif({ signers }), signers[0]).trust);
    expect(coverage.map(({ enrolment }) => enrolment)).to.deep.equal(["governance", "anyone", "mixed"]);
    expect(coverage[2].signers).to.deep.equal({ known: 2, checkedOnChain: 1, keyCovered: 0, uncoveredKeys: ["P-256"] });
  });

  describe("the trust file", () => {
    const trust = trustOf(nl, un);
    const edited = (edit: (file) => unknown) => {
      const file = JSON.parse(serializeTrust(trust));
      edit(file);
      return JSON.stringify(file);
    };

    it("reads back as it was written, with a byte-order mark too", () => {
      expect(parseTrust(`\ufeff${serializeTrust(trust)}`).contents).to.deep.equal(trust.contents);
    });

    it("is refused when a key is given another issuer, or is dropped", () => {
      for (const edit of [(file) => (file.keys[0].issuers = ["FRA"]), (file) => file.keys.pop()]) {
        expectRefusal(() => parseTrust(edited(edit)), "TRUST_FILE_DAMAGED", "do not give its root");
      }
    });

    it("is refused when cut short, of another format or version, or with a bad field", () => {
      expectRefusal(() => parseTrust(serializeTrust(trust).slice(0, -9)), "TRUST_FILE_DAMAGED", "not JSON");
      expectRefusal(() => parseTrust("null"), "TRUST_FILE_DAMAGED", "format");
      expectRefusal(() => parseTrust(edited((file) => (file.version = 2))), "TRUST_VERSION_UNKNOWN");
      expectRefusal(
        () => parseTrust(edited((file) => (file.keys[0].name = "\u001b[2J"))),
        "TRUST_FILE_DAMAGED",
        "keys",
      );
    });
  });
});
