// A gate's rules as the Self app can meet them. Its circuits hide only an age, sanctions and a short list of excluded
// issuers; for any other rule on countries the fact is revealed, and compared here.
import type { RevealedFacts } from "../../backend/types";
import { countriesOf, type CountryRule, type Policy } from "../../encoding/policy";

const MAX_EXCLUDED = 40;

const FACTS = {
  nationality: { asked: "nationality", given: "nationality", words: "nationality" },
  issuer: { asked: "issuing_state", given: "issuingState", words: "document's issuing country" },
} as const;

export interface SelfTerms {
  /** The `disclosures` of the app's link. */
  disclosures: Record<string, unknown>;
  /** What the backend verifier enforces. */
  policy: Policy;
  /** The facts that the app reveals, in words. */
  revealed: string[];
  /** Names a revealed fact that breaks its rule. */
  brokenRule: (facts: RevealedFacts) => string | undefined;
}

function meets(rule: CountryRule | undefined, printed: string): boolean {
  const code = printed === "D<<" ? "DEU" : printed;
  return rule !== undefined && /^[A-Z]{3}$/.test(code) && countriesOf(rule).includes(code) === "in" in rule;
}

export function selfTermsOf(rules: Policy): SelfTerms {
  const { minAge, issuer, sanctions } = rules;
  // The circuit compares bytes, and German documents print D<<.
  const printed = countriesOf(issuer).flatMap((code) => (code === "DEU" ? [code, "D<<"] : code));
  const hidesIssuer = issuer !== undefined && "out" in issuer && printed.length <= MAX_EXCLUDED;
  const reveal = (["nationality", "issuer"] as const).filter(
    (fact) => rules[fact] !== undefined && !(fact === "issuer" && hidesIssuer),
  );
  return {
    disclosures: {
      ...(minAge !== undefined && { minimumAge: minAge }),
      ...(hidesIssuer && { excludedCountries: printed }),
      ...(sanctions !== undefined && { ofac: true }),
      ...Object.fromEntries(reveal.map((fact) => [FACTS[fact].asked, true])),
    },
    policy: {
      minAge,
      sanctions,
      issuer: hidesIssuer ? issuer : undefined,
      reveal,
      // Aadhaar reveals a state of India as its issuer. A KYC proof would have to reveal its expiry.
      documentTypes: reveal.includes("issuer") ? ["passport", "idCard"] : ["passport", "idCard", "aadhaar"],
    },
    revealed: reveal.map((fact) => FACTS[fact].words),
    brokenRule(facts) {
      const broken = reveal.find((fact) => !meets(rules[fact], facts[FACTS[fact].given]));
      return broken && FACTS[broken].words;
    },
  };
}
