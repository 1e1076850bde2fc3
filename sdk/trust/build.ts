import type { PublicKey } from "../documents/certificate";
import { dayOf } from "../encoding/date";
import { isPassrootError } from "../encoding/errors";
import { countryKeyId, serialToHex } from "../encoding/trust";
import { anchorOf } from "./anchor";
import { checkSigner, type CheckedSigner } from "./check";
import { collectCountryKeys, type LeftOut, type Listed, type Outcome } from "./country-keys";
import { checkEach, type Refused } from "./entries";
import { attempt, TrustError } from "./errors";
import { KIND_NAMES, type Item } from "./items";
import { describeKey, toTrustKey } from "./keys";
import { readMasterList } from "./master-list";
import { checkRevocationList, parseRevocationList, serialsByAuthority } from "./revocation-list";
import { Trust, type SignerCount, type TrustedList } from "./trust";
import { canCertify, fingerprintOf, isSignedBy, parseCertificate, type Certificate } from "./x509";

export interface TrustBuild {
  trust: Trust;
  /** How many the accepted master lists hold in all. `outcomes` adds up to it. */
  certificates: number;
  outcomes: Record<Outcome, number>;
  leftOut: LeftOut[];
  /** How many of those outside the master lists passed their checks. */
  signers: number;
  revocationLists: number;
  /** The master lists, revocation lists and document signers that did not. */
  refused: Refused[];
}

function pinOf({ kind, bytes, source }: Item): Certificate {
  const certificate = kind === "certificate" ? parseCertificate(bytes, source) : undefined;
  if (certificate && canCertify(certificate)) return certificate;
  const what = certificate ? "not a certificate authority's" : KIND_NAMES[kind];
  throw new TrustError("WRONG_KIND_OF_FILE", `An anchor must be a country's certificate, and ${source} is ${what}.`);
}

interface OpenedList {
  list: TrustedList;
  listed: Listed[];
  signer: Certificate;
  anchor: Certificate;
}

function openList(item: Item, pins: readonly Certificate[]): OpenedList {
  const masterList = readMasterList(item.bytes, item.source);
  const listed = masterList.certificates.map((bytes, index) => ({
    source: `${item.source}, certificate ${index + 1}`,
    bytes,
    certificate: attempt(() => parseCertificate(bytes)),
  }));
  const readable = listed.flatMap(({ certificate }) => (isPassrootError(certificate) ? [] : certificate));
  const anchor = anchorOf(masterList, { pins, listed: readable, file: item.source });
  const { label: name, country } = anchor.subject;
  const list = {
    sha256: fingerprintOf(item),
    signer: masterList.signer.subject.label,
    signedOn: dayOf(masterList.signedAt),
    certificates: listed.length,
    anchor: { name, country, fingerprint: fingerprintOf(anchor), pinned: pins.length > 0 },
  };
  return { list, listed, signer: masterList.signer, anchor };
}

/** The keys of an anchor's authority. Its newest signs the revocation lists, and speaks for the earlier ones too. */
function keysOfAuthority(anchor: Certificate, known: readonly Listed[]): PublicKey[] {
  const { keys } = collectCountryKeys(known);
  const anchorId = countryKeyId(toTrustKey(anchor.key));
  const own = keys.find(({ id }) => id === anchorId)?.authority;
  return [anchor.key, ...keys.filter(({ authority }) => authority === own).map(({ key }) => key)];
}

/** The master lists that are anchored, and whose signers no revocation list among the items names. */
function openLists(items: readonly Item[], pins: readonly Certificate[]): { passed: OpenedList[]; refused: Refused[] } {
  const revocations = checkEach(items, "revocationList", ({ bytes, source }) => parseRevocationList(bytes, source));
  const opened = new Map<Item, OpenedList>();
  const { refused } = checkEach(items, "masterList", (item) => opened.set(item, openList(item, pins)));
  // A stolen signer's list would leave the newest key out, so the other lists and the pins are asked as well.
  const known = [
    ...pins.map((certificate) => ({ source: "an anchor", bytes: certificate.bytes, certificate })),
    ...[...opened.values()].flatMap(({ listed }) => listed),
  ];
  const standing = checkEach([...opened.keys()], "masterList", (item) => {
    const each = opened.get(item) as OpenedList;
    const naming = revocations.passed.filter(({ serials }) => serials.includes(serialToHex(each.signer.serial)));
    const keys = naming.length > 0 ? keysOfAuthority(each.anchor, known) : [];
    if (!naming.some((list) => keys.some((key) => isSignedBy(list, key)))) return each;
    throw new TrustError("LIST_SIGNER_INVALID", `The signer of ${item.source} was revoked by its country.`);
  });
  return { passed: standing.passed, refused: [...refused, ...standing.refused] };
}

function countSigners(signers: readonly CheckedSigner[]): SignerCount[] {
  const counts = new Map<string, SignerCount>();
  const distinct = new Map(signers.map((signer) => [fingerprintOf(signer.certificate), signer]));
  for (const { certificate, countryKey, obstacle } of distinct.values()) {
    const exponent = certificate.key.type === "rsa" ? certificate.key.exponent : 0;
    const kind = { country: countryKey.country, key: describeKey(certificate.key), exponent, onChain: !obstacle };
    const name = Object.values(kind).join();
    counts.set(name, { ...kind, count: (counts.get(name)?.count ?? 0) + 1 });
  }
  return [...counts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, count]) => count);
}

function noCountryKeys(listsAccepted: number, [refused]: readonly Refused[]): TrustError {
  const cause =
    listsAccepted > 0
      ? "no listed certificate is that of a known country's authority."
      : refused
        ? `every master list was refused, the first with "${refused.message}"`
        : "country keys come from master lists alone, and the files hold none.";
  return new TrustError("NO_COUNTRY_KEYS", `There is no tree to build: ${cause}`);
}

/**
 * Builds the tree from the master lists among `items`. The revocation lists and document signers among them are checked
 * against it and noted; they never add to it. With `anchors`, each list's signer must be certified by one of them.
 */
export function buildTrust(items: readonly Item[], { anchors }: { anchors?: readonly Item[] } = {}): TrustBuild {
  // Anchors that turn out to be none must not pass for a wish to pin nothing.
  if (anchors?.length === 0) throw new TrustError("WRONG_KIND_OF_FILE", "The anchors hold no certificate.");
  const pins = anchors?.map(pinOf) ?? [];
  const opened = openLists(items, pins);
  const listed = opened.passed.flatMap((each) => each.listed);
  const { keys, outcomes, leftOut } = collectCountryKeys(listed);
  if (keys.length === 0) throw noCountryKeys(opened.passed.length, opened.refused);
  const lists = [...new Map(opened.passed.map(({ list }) => [list.sha256, list])).values()];
  lists.sort((a, b) => (a.sha256 < b.sha256 ? -1 : 1));
  const trust = new Trust({ lists, keys, signers: [], revoked: {} });

  const revocations = checkEach(items, "revocationList", ({ bytes, source }) =>
    checkRevocationList(trust, bytes, source),
  );
  trust.contents.revoked = serialsByAuthority(revocations.passed);
  // Signers are only counted, so none of them stops the build.
  const entries = items.map((item) => ({ ...item, isEntry: true }));
  const signers = checkEach(entries, "certificate", ({ bytes }) => checkSigner(trust, bytes));
  trust.contents.signers = countSigners(signers.passed);

  return {
    trust,
    certificates: listed.length,
    outcomes,
    leftOut,
    signers: signers.passed.length,
    revocationLists: revocations.passed.length,
    refused: [...opened.refused, ...revocations.refused, ...signers.refused],
  };
}
