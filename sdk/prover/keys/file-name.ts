import type { Hex } from "viem";

/** What a proving key is called in a folder or on a host: its SHA-256, as `sha256sum` prints it. */
export const keyFileName = (hash: Hex): string => `${hash.slice(2)}.zkey`;
