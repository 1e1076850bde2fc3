// The tasks' files read Hardhat's variables as they load.
import "hardhat";
import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { getAddress, pad, toHex, zeroHash } from "viem";
import { configToPolicy } from "../../sdk/backend/config";
import { readSnarkjsKey, readSubmission } from "../../sdk/backend/submission";
import { filterRpc } from "../../sdk/cli/dev/rpc-filter";
import { PackedTree } from "../../sdk/client/packed-tree";
import { decodeTreeSnapshot, encodeTreeSnapshot } from "../../sdk/client/tree-snapshot";
import { deployedAddresses } from "../../sdk/deployments/addresses";
import { PROXY_NAMES } from "../../sdk/deployments/networks";
import { parseRecord } from "../../sdk/deployments/schema";
import { updateOf } from "../../sdk/encoding/attestation";
import { encodeUserContext, readContextSignal } from "../../sdk/encoding/context";
import { bytesToNumber } from "../../sdk/encoding/field";
import { policyFromStruct, policyToStruct } from "../../sdk/encoding/policy";
import { readJournal, writeJournal } from "../../sdk/updater/journal";
import { deployedAddress } from "../../tasks/deploy/journal";
import { parseParameters } from "../../tasks/deploy/parameters";
import { bytes } from "../support/mutator";
import { JSON_TEXT, ofJson, TEXT, type Parser } from "./parser";

const address = (n: number) => getAddress(pad(toHex(n), { size: 20 }));
const pair = ["1", "2"];
const userContext = encodeUserContext({ chainId: 42220, user: address(1), userData: "0x1234" });

const POLICY = {
  minAge: 18,
  birthDate: { from: "1950-01-01", to: "2000-01-01" },
  expiry: { from: "2030-01-01" },
  nationality: { in: ["NLD", "D<<"] },
  issuer: { out: ["PRK"] },
  documentTypes: ["passport"],
  reveal: ["name"],
  sanctions: ["number"],
  allowExpired: true,
};

function record() {
  const [code, admin, verifier, at] = [address(10), address(11), address(12), "2026-01-01T00:00:00Z"];
  const each = (value: (index: number) => unknown) =>
    Object.fromEntries(PROXY_NAMES.map((name, i) => [name, value(i)]));
  const layout = `layouts/${zeroHash.slice(2)}.json`;
  const celo = {
    chainId: 42220,
    proxies: each((i) => ({ contract: "Any", address: address(i + 1), implementation: code })),
    implementations: { [code]: { contract: "Any", version: 1, codeHash: zeroHash, libraries: {}, layout } },
    contracts: { pcr0Manager: address(13), libraries: { Library: address(14) } },
    keys: { disclose: { verifier, grade: "ceremony", provingKeyHash: zeroHash } },
    governance: { admin },
    prepared: [{ kind: "upgrade", proxy: "hub", from: code, to: code, at }],
    history: [{ kind: "deploy", at, implementations: each(() => code), verifiers: { disclose: verifier }, admin }],
  };
  return { version: 1, networks: { celo } };
}

function treeSnapshot() {
  const tree = new PackedTree(33, undefined, ([left, right]) => left + right);
  for (let position = 0; position < tree.size; position++) tree.setLeaf(position, BigInt(position + 1));
  const removals = [{ block: 1n, position: 2, leaf: 3n }];
  return encodeTreeSnapshot({
    ...tree.pack(),
    chainId: 1,
    registry: address(1),
    block: 2n,
    blockHash: zeroHash,
    removals,
  });
}

export function serviceParsers(scratch: (name: string) => string): Record<string, Parser> {
  const saved = (name: string, file: Buffer) => (writeFileSync(scratch(name), file), scratch(name));
  const roots = { number: 1n, nameAndBirthDate: 2n, nameAndBirthYear: 3n };
  const point = [1n, 2n] as const;
  const update = {
    ...updateOf({ listDate: "2026-01-01", roots }),
    proof: { a: point, b: [point, point], c: point, pubSignals: [3n] },
    certificates: ["0x30"],
  } as const;

  return {
    "a tree snapshot": {
      original: treeSnapshot,
      read: decodeTreeSnapshot,
      mutators: [bytes],
      mutants: 300,
      isSealed: true,
    },
    "a tree snapshot whose host mends the checksum": {
      original: async () => (await treeSnapshot()).subarray(0, -32),
      async read(body) {
        const base = await decodeTreeSnapshot(Buffer.concat([body, createHash("sha256").update(body).digest()]));
        return new PackedTree(33, base, ([left, right]) => left + right).pathAt(2);
      },
      mutators: [bytes],
      mutants: 300,
    },
    "a submission to a backend": ofJson(
      () => [1, { a: pair, b: [pair, pair], c: [...pair, "1"] }, ["0x01", 2, "3"], userContext],
      (body) => readSubmission(body?.[0], body?.[1], body?.[2], body?.[3]),
      400,
    ),
    "a user context": {
      original: () => userContext,
      read: (file) => readSubmission(1, { a: pair, b: [pair, pair], c: pair }, [], `${file}`),
      mutators: TEXT,
      mutants: 200,
    },
    "a context signal": {
      original: () => Buffer.alloc(32, 0x11),
      read: (file) => readContextSignal(bytesToNumber(file.subarray(0, 32))),
      mutators: [bytes],
      mutants: 200,
    },
    "a policy": ofJson(
      () => POLICY,
      (config) => policyFromStruct(policyToStruct(configToPolicy(config))),
      600,
    ),
    "a config in Self's form": ofJson(
      () => ({ minimumAge: 18, excludedCountries: ["IRN"], ofac: true }),
      configToPolicy,
      150,
    ),
    "a key from snarkjs": ofJson(
      () => ({
        vk_alpha_1: pair,
        vk_beta_2: [pair, pair],
        vk_gamma_2: [pair, pair],
        vk_delta_2: [pair, pair],
        IC: [pair],
      }),
      readSnarkjsKey,
      150,
    ),
    "a deployment record": ofJson(record, parseRecord, 300),
    "a deployment record's addresses": ofJson(record, (json) => deployedAddresses(42220, json), 200),
    "a deployment's parameters": {
      original: () =>
        JSON.stringify({ Passroot: { admin: address(1), dateGrace: 60 }, ProofOfHuman: { scopeSeed: "a" } }),
      read: (file) => parseParameters(`${file}`, ["Passroot"]),
      mutators: JSON_TEXT,
      mutants: 200,
    },
    "Ignition's journal": {
      original: () => JSON.stringify({ type: "COMPLETE", futureId: "hub", result: { address: address(1) } }),
      read: (file) => (saved("journal.jsonl", file), deployedAddress(scratch(""), "hub")),
      mutators: JSON_TEXT,
      mutants: 300,
    },
    "the updater's journal": {
      original: () => writeJournal(scratch(""), update).then(() => readFileSync(scratch("journal.json"))),
      // A damaged one counts as none.
      read: async (file) => (saved("journal.json", file), (await readJournal(scratch(""))) ?? update),
      mutators: JSON_TEXT,
      mutants: 200,
      isSealed: true,
    },
    "a request to the dev server": {
      original: () => JSON.stringify([{ jsonrpc: "2.0", id: 1, method: "eth_chainId", params: [] }]),
      read: (file) => filterRpc(`${file}`),
      mutators: JSON_TEXT,
      mutants: 200,
    },
  };
}
