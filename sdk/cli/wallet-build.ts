import { existsSync, readdirSync } from "node:fs";
import { readSaved } from "../documents/saved-file";
import { PassrootError } from "../encoding/errors";
import { MAX_CONFIG_BYTES, parseWalletConfig } from "../holder/browser/config";
import { WORKER_FILE } from "../holder/browser/protocol";
import { CIRCUITS } from "../prover/circuits";
import { compiledCircuit } from "../prover/keys/compiled";
import { errorCode } from "../prover/keys/files";
import { decodeText } from "../sanctions/decode-text";
import type { Output } from "./output";
import { writeSite } from "./web/pages";
import { walletSite } from "./web/wallet-site";

class WalletBuildError extends PassrootError<"FOLDER_NOT_EMPTY" | "FOLDER_UNWRITABLE"> {}

function inFolder<Result>(folder: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const code = errorCode(error) ?? "no cause";
    throw new WalletBuildError("FOLDER_UNWRITABLE", `The folder ${folder} cannot be written (${code}).`);
  }
}

export async function buildWallet(
  { config: file, out }: { config: string; out: string },
  output: Output,
): Promise<void> {
  const config = parseWalletConfig(
    decodeText(await readSaved(file, "The wallet's configuration", { bytes: MAX_CONFIG_BYTES })),
  );
  const present = inFolder(out, () => (existsSync(out) ? readdirSync(out) : []));
  // Another site's index.html would be lost, and its scripts could read the wallet's storage.
  if (present.some((name) => !name.startsWith(".")) && !present.includes(WORKER_FILE)) {
    throw new WalletBuildError("FOLDER_NOT_EMPTY", `The folder ${out} holds other files than a wallet's.`);
  }

  const files = await walletSite(config, async (circuit) => {
    return (await compiledCircuit(circuit, CIRCUITS[circuit], { onProgress: output.progress })).wasmFile;
  });
  inFolder(out, () => writeSite(out, files));
  const bytes = [...files.values()].reduce((sum, content) => sum + Buffer.byteLength(content), 0);
  const lines = [
    `Wrote the wallet to ${out}: ${files.size} files, ${(bytes / 1e6).toFixed(1)} MB.`,
    "Serve it over https from an origin of its own, with a frame-ancestors header that says who may embed it.",
    "It contains code under the GPL: see its NOTICE.txt.",
  ];
  output.result({ out, files: [...files.keys()].sort(), bytes }, lines.join("\n"));
}
