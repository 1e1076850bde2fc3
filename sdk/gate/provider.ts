import type { Policy } from "../encoding/policy";

/** Countries by their three-letter codes. */
export type CountryFilter =
  { included: readonly string[]; excluded?: never } | { excluded: readonly string[]; included?: never };

/** What a visitor must prove. */
export interface Disclosures {
  /** 0 asks for no age. */
  minAge: number;
  nationality?: CountryFilter;
  issuingState?: CountryFilter;
  /** Whether the visitor must be clear of the sanctions list. */
  sanctions?: boolean;
}

/** What a provider is told of its gate. */
export interface ProviderContext {
  /** Such as `https://example.com`. */
  origin: string;
  /** Where this provider's proofs are to be POSTed. */
  callbackUrl: string;
  /** Without it a provider refuses settings that are for tests. It must never turn a check off. */
  dev: boolean;
  /** Checked, and with no rule that is empty or off. */
  disclosures: Disclosures;
  /** The same rules, as a passroot policy. */
  policy: Policy;
}

export interface Challenge {
  /** A UUID in lower case. It is public, and a proof must be bound to it. */
  id: string;
  /** In seconds since 1970. */
  expiresAt: number;
}

/** One way to answer a challenge. */
export interface Offer {
  /** The name of the app that makes the proof. */
  label: string;
  /** Opens that app, from a QR code or a click. Left out by a provider that gives its link in `begin`. */
  link?: string;
  /** What this way shows beyond what is asked, as a sentence. */
  note?: string;
}

export interface ProvenVisitor {
  /** The challenge that the proof itself is bound to. */
  challengeId: string;
  /** The same whenever this holder proves to this app. The gate keeps only its hash. */
  uniqueId: string;
}

/** A provider at work for one gate. */
export interface StartedProvider {
  /**
   * Names all that decides which proofs pass and which ids they give, such as a chain and a scope; the same on every
   * instance. Gates that differ in it share no session.
   */
  terms: string;
  /** The largest callback. By default 64 KiB. */
  maxBodyBytes?: number;
  /** Runs for every unverified request, so it should keep nothing. */
  offer(challenge: Challenge): Offer | Promise<Offer>;
  /** The challenge that a callback's JSON names, unchecked. No proof is verified unless that challenge is open. */
  challengeOf?(body: unknown): string | undefined;
  /**
   * Returns only if the proof holds and meets every rule of the gate.
   * @throws GateError `PROOF_REFUSED` or `MALFORMED_REQUEST`. Any other error is answered by 503, without its message.
   */
  verify?(body: unknown): Promise<ProvenVisitor>;
  /** The status of a callback whose proof is turned down, for an app that reads the reason only from a 200. */
  refusalStatus?: number;
  /**
   * For proofs that come over a connection of the provider's own, and not to the callback. Runs when the challenge's
   * browser asks, and gives the link. The provider calls `settle` once a proof holds and meets every rule.
   */
  begin?(challenge: Challenge, settle: (uniqueId: string) => Promise<void>): Promise<string>;
}

/** A kind of proof that a gate takes. */
export interface Provider {
  /** Lower-case letters, digits and hyphens. Callbacks come to `<basePath>/verify/<name>`. */
  name: string;
  /** Runs once, at start-up. It must throw, naming the option, for a rule that it cannot enforce. */
  start(gate: ProviderContext): StartedProvider;
}

/** A challenge as its browser gets it: what the page shows, and the body of a 511 in JSON. */
export interface ChallengeView extends Challenge {
  /** Seconds left, for a browser whose clock is wrong. */
  expiresIn: number;
  /** What is asked, in sentences. They are text, not markup. */
  asked: string[];
  /** To get an offer's missing link, POST `{ token }` to its `beginUrl`. */
  offers: (Offer & { provider: string; beginUrl?: string })[];
  /** The path and query of the event stream. */
  eventsUrl: string;
  /** The path and query to POST `{ token }` to. */
  claimUrl: string;
  /** The secret that claims the proof. It must be in no link and no QR code. */
  token: string;
}
