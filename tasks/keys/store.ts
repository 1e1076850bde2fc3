// A network's keys on disk. A proving key gets its name, and then its entry, each by one rename.
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { existsSync } from "node:fs";
import { mkdir, rename } from "node:fs/promises";
import path from "node:path";
import { lock } from "proper-lockfile";
import type { CompiledCircuit } from "../../sdk/prover/keys/compiled";
import { keyFileName } from "../../sdk/prover/keys/file-name";
import { hashFile } from "../../sdk/prover/keys/files";
import { loadManifest, saveManifest } from "../../sdk/prover/keys/manifest";
import type { Ceremony, Manifest, ManifestEntry } from "../../sdk/prover/keys/manifest";
import { withPartialKey } from "../../sdk/prover/keys/partial-key";
import { readKeyHeader } from "../../sdk/prover/keys/zkey";
import { TaskError } from "../support/refusal";
import { networkKeysDir, networkManifestFile } from "./paths";

export interface KeyStore {
  manifestFile: string;
  /** Of `<sha256>.zkey` files. */
  folder: string;
}

export interface NewKey {
  circuit: CompiledCircuit;
  /** Whether it may take the place of one that the manifest has. */
  replace: boolean;
  /** Writes the proving key, and gives its ceremony if it had one. */
  write: (zkeyFile: string) => Promise<Ceremony | undefined>;
}

const WARNINGS = {
  solo: "Whoever made a key that has no ceremony could have kept its trapdoor, and forge proofs. Use these keys on a test network only.",
  ceremony: "Each key is sound if one of its contributors destroyed their secret.",
};

export function storeOf(hre: HardhatRuntimeEnvironment, out?: string): KeyStore {
  return { manifestFile: networkManifestFile(hre), folder: out ? path.resolve(out) : networkKeysDir(hre) };
}

export function storedKeys({ manifestFile }: Pick<KeyStore, "manifestFile">): Manifest["circuits"] {
  if (!existsSync(manifestFile)) return {};
  const { grade, circuits } = loadManifest(manifestFile);
  if (grade !== "dev") return circuits;
  throw new TaskError("INVALID_MANIFEST", `${manifestFile} holds dev keys, which are no network's own: remove it.`);
}

export const keyFileOf = ({ folder }: KeyStore, { provingKeyHash }: ManifestEntry): string =>
  path.join(folder, keyFileName(provingKeyHash));

export function assertMayStore(store: KeyStore, name: string, replace: boolean): void {
  if (replace || !storedKeys(store)[name]) return;
  throw new TaskError("KEY_EXISTS", `${store.manifestFile} has a ${name} key: pass --replace to put another there.`);
}

async function pin(store: KeyStore, { circuit, replace }: NewKey, entry: ManifestEntry): Promise<void> {
  await mkdir(path.dirname(store.manifestFile), { recursive: true });
  const retries = { retries: 30, minTimeout: 50, maxTimeout: 500 };
  const release = await lock(store.manifestFile, { realpath: false, retries });
  try {
    // Another run may have ended since this one began.
    assertMayStore(store, circuit.name, replace);
    const circuits = { ...storedKeys(store), [circuit.name]: entry };
    const grade = Object.values(circuits).every(({ ceremony }) => ceremony) ? "ceremony" : "solo";
    saveManifest(store.manifestFile, { version: 1, grade, warning: WARNINGS[grade], circuits });
  } finally {
    await release();
  }
}

/** Adds a key to the folder and the manifest. A replaced key's file stays, since the chain may still name it. */
export async function storeKey(store: KeyStore, key: NewKey): Promise<ManifestEntry> {
  const { name, sourceHash, constraints, publicSignals } = key.circuit;
  const entry = await withPartialKey(path.join(store.folder, `${name}.zkey`), async (partial) => {
    const ceremony = await key.write(partial);
    const { verificationKey } = await readKeyHeader(partial);
    const provingKeyHash = `0x${await hashFile(partial)}` as const;
    const made = { sourceHash, constraints, publicSignals, provingKeyHash, verificationKey, ceremony };
    await rename(partial, keyFileOf(store, made));
    return made;
  });
  await pin(store, key, entry);
  return entry;
}
