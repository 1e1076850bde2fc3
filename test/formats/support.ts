import { chmodSync, cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { mock } from "node:test";
import { expect } from "chai";
import { keccak256, type Hex } from "viem";
import { Ledger } from "../../sdk/prover-service/relay/ledger";
import type { Table } from "../../sdk/prover-service/relay/table";
import { refusal } from "../support/refusal";

/** The clock's time when the fixtures of version 1 were written. */
export const WRITTEN_AT = Date.parse("2026-12-01T12:00:00Z");

/** The issuer's key, the agent's seed and the queue's key. */
export const THROWAWAY_KEY = new Uint8Array(32).fill(1);

export const address = (digit: string): Hex => `0x${digit.repeat(40)}`;
export const word = (digit: string): Hex => `0x${digit.repeat(64)}`;

/** It has a proof's shape, and proves nothing. */
export const proofWith = (signals: number) => ({
  a: [1n, 2n],
  b: [
    [3n, 4n],
    [5n, 6n],
  ],
  c: [7n, 8n],
  pubSignals: Array.from({ length: signals }, (_, i) => BigInt(11 + i)),
});

export const REGISTRATION = { documentType: "passport", circuit: "registerRsa2048", proof: proofWith(5) };

export const fixture = (name: string) => path.join(__dirname, "fixtures", name);
export const textOf = (name: string) => readFileSync(fixture(name), "utf8");
export const jsonOf = (name: string) => JSON.parse(textOf(name));

/** A JSON fixture as a release far ahead would mark it. */
export const fromLaterRelease = (name: string) => JSON.stringify({ ...jsonOf(name), version: 99 });

/** Gives the suite a maker of copies, for readers that write, or that want a file closed to other accounts. */
export function useCopies(): (name: string) => string {
  const made: string[] = [];
  after(() => made.forEach((folder) => rmSync(folder, { recursive: true, force: true })));
  return (name) => {
    const folder = mkdtempSync(path.join(tmpdir(), "passroot-formats-"));
    made.push(folder);
    cpSync(fixture(name), path.join(folder, name), { recursive: true });
    for (const file of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      chmodSync(path.join(folder, file), 0o700);
    }
    return path.join(folder, name);
  };
}

/** Stops `Date` for each test of a suite, so that nothing in a fixture has expired. */
export function useTimeOfWriting() {
  beforeEach(() => mock.timers.enable({ apis: ["Date"], now: WRITTEN_AT }));
  afterEach(() => mock.timers.reset());
}

/** A relay that has paid 100 wei for one proof, and has 300 set aside for another. */
export async function expectRelayLedger(table: Table) {
  const [ledger, account] = [new Ledger(table, 31337, 1000n), address("2")];
  const entry = { account, day: "2026-12-01", reserved: 300n };
  expect(await ledger.find(word("a"))).to.include({ ...entry, nonce: 5, hash: keccak256("0x05"), status: "success" });
  expect(await ledger.find(word("b"))).to.include({ ...entry, nonce: 6, hash: keccak256("0x06"), status: "signed" });
  expect(await ledger.signedAt(account, 6)).to.equal("0x06");

  const next = (reserved: bigint) =>
    ledger.record({ id: word("c"), account, firstNonce: 5, reserved, sign: async () => "0x07" });
  await refusal(next(601n), "RELAY_BUDGET_SPENT");
  expect(await next(600n)).to.include({ nonce: 7 });
}
