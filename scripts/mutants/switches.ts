// Puts every refusal in the contracts behind a switch, so that one compilation serves all removals. A switch is read
// only where the refusal was about to happen: a call that succeeds runs no more code than it did.
import { createHash } from "node:crypto";
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

/** As in Switch.sol. */
export const SWITCH_ACCOUNT = "0x00000000000000000000000000000000005717c4";

const REFUSAL = /(?<!function )\b(?:revert [\w.]+\(|_require\(|return false)[^;]*;/g;
const PRAGMA = /^pragma solidity .*;/m;

function idOf(file: string, offset: number): string {
  return `0x1${createHash("sha256").update(`${file}:${offset}`).digest("hex").slice(0, 11)}`;
}

/** The switch of the refusal that starts at this offset of a file's original text. */
export function switchAt(file: string, source: string, offset: number): string {
  if (![...source.matchAll(REFUSAL)].some(({ index }) => index === offset)) {
    throw new Error(`No refusal starts at "${source.slice(offset, offset + 40)}" in ${file}.`);
  }
  return idOf(file, offset);
}

/** Where a scratch copy keeps a contract's text from before the switches. */
export function originalOf(file: string): string {
  return `${file}.original`;
}

/** Rewrites the contracts of a scratch copy. */
export function addSwitches(root: string): void {
  const names = readdirSync(path.join(root, "contracts"), { recursive: true, encoding: "utf8" });
  for (const name of names.filter((each) => each.endsWith(".sol"))) {
    const file = `contracts/${name.replaceAll(path.sep, "/")}`;
    const source = readFileSync(path.join(root, file), "utf8");
    const switched = source.replace(
      REFUSAL,
      (refusal, offset: number) => `{ if (!isSwitchedOff(${idOf(file, offset)})) ${refusal} }`,
    );
    if (switched === source) continue;
    const imported = switched.replace(PRAGMA, `$& import {isSwitchedOff} from "contracts/Switch.sol";`);
    writeFileSync(path.join(root, file), imported);
    writeFileSync(path.join(root, originalOf(file)), source);
  }
  copyFileSync(path.join(__dirname, "Switch.sol"), path.join(root, "contracts/Switch.sol"));
}
