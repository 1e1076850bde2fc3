// The checks of options that several providers have.
import { assertKnownOptions, refuseOption } from "../errors";
import type { ProviderContext } from "../provider";

type Rule = readonly [holds: (value: unknown) => boolean, description: string];

const matching = (pattern: RegExp, description: string): Rule => [
  (value) => typeof value === "string" && pattern.test(value),
  description,
];

const WEB_ADDRESS: Rule = [
  (value) => typeof value === "string" && /^https?:\/\//.test(value) && URL.canParse(value),
  "an http or https URL",
];

const RULES = {
  scope: matching(/^[ -~]{1,31}$/, "1 to 31 printable ASCII characters"),
  appName: matching(/^(?=.*\S)\P{Cc}{1,64}$/u, "1 to 64 characters on one line"),
  rpcUrl: WEB_ADDRESS,
  walletUrl: WEB_ADDRESS,
  bridgeUrl: matching(/^wss?:\/\/[^\s?#]+$/, "a ws or wss URL with no query"),
  hub: matching(/^0x[\da-fA-F]{40}$/, "0x and 40 hex digits"),
  mockPassport: [(value) => typeof value === "boolean", "true or false"],
} satisfies Record<string, Rule>;

type Name = keyof typeof RULES;

/** A copy of a provider's options, which a later change to the original does not reach. */
export function readOptions<Options extends Partial<Record<Name, unknown>>>(
  owner: string,
  options: Options,
  { required = [], optional }: Partial<Record<"required", Name[]>> & Record<"optional", Name[]>,
): Options {
  assertKnownOptions(owner, options, [...required, ...optional]);
  for (const name of [...required, ...optional.filter((known) => options[known] !== undefined)]) {
    const [holds, description] = RULES[name];
    if (!holds(options[name])) refuseOption(`The option ${name} of ${owner} must be ${description}.`);
  }
  return { ...options };
}

/** Anyone can make a mock passport, of any age and country. */
export function assertMockAllowed(owner: string, mockPassport: boolean, { dev }: ProviderContext): void {
  if (mockPassport && !dev) refuseOption(`The option mockPassport of ${owner} lets anyone in, so it needs dev: true.`);
}

/** For circuits that take an age of two digits. */
export function assertAgeFits(owner: string, { disclosures }: ProviderContext): void {
  if (disclosures.minAge > 99) refuseOption(`${owner} cannot enforce a disclosures.minAge above 99.`);
}

/** Stands for a node's chain before the node has answered. The rest of its URL may hold a key. */
export const hostOfNode = (rpcUrl: string | undefined): string | undefined =>
  rpcUrl === undefined ? undefined : new URL(rpcUrl).host;
