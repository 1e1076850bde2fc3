import { readFile, stat } from "node:fs/promises";
import type { KeyFiles } from "./dev-key";
import type { LoadedKey } from "./snark";

/** A larger key is read from disk for each proof. */
const MAX_RESIDENT_KEY_BYTES = 100_000_000;

export async function loadCalculator(wasmFile: string): Promise<WebAssembly.Module> {
  return WebAssembly.compile(await readFile(wasmFile));
}

export async function loadKey({ wasmFile, zkeyFile }: Omit<KeyFiles, "entry">): Promise<LoadedKey> {
  const { size } = await stat(zkeyFile);
  // snarkjs relies on `slice` making a copy, which a Buffer's does not.
  const zkey = size > MAX_RESIDENT_KEY_BYTES ? zkeyFile : new Uint8Array(await readFile(zkeyFile));
  return { calculator: await loadCalculator(wasmFile), zkey };
}
