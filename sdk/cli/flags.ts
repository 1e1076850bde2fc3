import type { Command } from "commander";
import { parseWebAddress } from "../sanctions/http";

export type FlagRule = [holds: boolean, fault: string];

export const isAddress = (text = ""): boolean => /^0x[\da-fA-F]{40}$/.test(text);
export const isPort = (text: string): boolean => /^\d+$/.test(text) && Number(text) < 2 ** 16;
export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, "-$&").toLowerCase()}`;

export function isOrigin(text: string): boolean {
  const url = parseWebAddress(text);
  return url !== undefined && url.href === `${url.origin}/`;
}

/** The flags that were typed, as against those from a default or the environment. */
export const givenFlags = (command: Command): string[] =>
  Object.keys(command.opts()).filter((name) => command.getOptionValueSource(name) === "cli");

export const countRule = (name: string, text = "1"): FlagRule => [
  /^[1-9]\d{0,8}$/.test(text),
  `${flagOf(name)} takes a whole number above 0`,
];

/** A flag that would do nothing without another is a mistake. */
export const needsRules = <Flags>(
  flags: Flags,
  given: string[],
  needs: Partial<Record<keyof Flags, keyof Flags & string>>,
): FlagRule[] =>
  Object.entries(needs).map(([name, other]) => [
    !given.includes(name) || flags[other as keyof Flags] !== undefined,
    `${flagOf(name)} needs ${flagOf(other as string)}`,
  ]);

/** Ends as a wrong call at the first broken rule. Commander's own checks quote the value, which may hold a key. */
export function enforce(rules: FlagRule[], command: Command): void {
  const broken = rules.find(([holds]) => !holds);
  if (broken) command.error(broken[1]);
}
