import { CHIP_EXPONENTS, CHIP_VARIANTS } from "../documents/variants";
import { describeKey, isCheckedOnChain } from "./keys";
import type { SignerCount, Trust } from "./trust";

/** What a trust file tells of one country. It never tells how the country signs its documents. */
export interface CountryCoverage {
  country: string;
  issuers: string[];
  /** How many country keys there are of each kind. */
  keys: Record<string, number>;
  /** Who can enrol its signers: `mixed` if that depends on which of its keys certified them. */
  enrolment: "anyone" | "governance" | "mixed";
  signers: {
    known: number;
    /** Those whose certificate the contract can check. */
    checkedOnChain: number;
    /** Those with a key that some circuit takes. Their documents' hash and padding may still be unsupported. */
    keyCovered: number;
    /** The kinds of key that the others have. */
    uncoveredKeys: string[];
  };
}

/** Whether a register circuit takes a signer's key of this kind. */
const isKeyCovered = ({ key, exponent }: Pick<SignerCount, "key" | "exponent">): boolean =>
  CHIP_VARIANTS.some(({ keyBits }) => key === `RSA-${keyBits}`) && CHIP_EXPONENTS.some((known) => known === exponent);

const total = (counts: readonly SignerCount[]): number => counts.reduce((sum, { count }) => sum + count, 0);

export function coverageOf({ contents }: Trust): CountryCoverage[] {
  return [...new Set(contents.keys.map(({ country }) => country))].sort().map((country) => {
    const keys = contents.keys.filter((key) => key.country === country);
    const kinds = keys.map(({ key }) => describeKey(key)).sort();
    const onChain = keys.filter(({ key }) => isCheckedOnChain(key)).length;
    const signers = contents.signers.filter((count) => count.country === country);
    const uncovered = signers.filter((count) => !isKeyCovered(count));
    return {
      country,
      issuers: keys[0]?.issuers ?? [],
      keys: Object.fromEntries(kinds.map((kind) => [kind, kinds.filter((each) => each === kind).length])),
      enrolment: onChain === keys.length ? "anyone" : onChain === 0 ? "governance" : "mixed",
      signers: {
        known: total(signers),
        checkedOnChain: total(signers.filter((count) => count.onChain)),
        keyCovered: total(signers) - total(uncovered),
        uncoveredKeys: [...new Set(uncovered.map(({ key, exponent }) => (exponent ? `${key} e=${exponent}` : key)))],
      },
    };
  });
}
