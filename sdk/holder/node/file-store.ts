// A wallet in a file. A writer saves a draft beside it, removes every other writer's draft, compares, and renames its
// own into place. Of two writers, the later to start a draft either removes the other's, whose rename then fails, or
// finds the file changed. So no update is lost, and there is no lock for a killed process to leave behind.
import { randomBytes } from "node:crypto";
import { mkdir, open, readdir, readFile, realpath, rename, stat, unlink } from "node:fs/promises";
import path from "node:path";
import { textOf } from "../../documents/chip-text";
import { storageFailed, WalletError } from "../store/errors";
import { MAX_WALLET_BYTES, tooLarge } from "../store/format";
import type { StorageAdapter } from "../store/types";

const DRAFT_ENDING = /^[\da-f]{24}\.draft$/;

const draftPrefix = (file: string): string => `.${path.basename(file)}.`;

/** For a `catch` that takes a missing file as an answer. */
function ifMissing<Value>(value: Value): (error: NodeJS.ErrnoException) => Value {
  return (error) => {
    if (error.code === "ENOENT") return value;
    throw error;
  };
}

/** A rename onto a link would replace the link, and leave the wallet that it points to behind. */
const targetOf = (file: string): Promise<string> => realpath(file).catch(ifMissing(file));

async function readText(file: string): Promise<string | null> {
  const stats = await stat(file).catch(ifMissing(null));
  if (stats === null) return null;
  if (!stats.isFile()) throw new WalletError("STORAGE_FAILED", "The wallet's path is not a regular file.");
  if (stats.size > MAX_WALLET_BYTES) throw tooLarge();
  return readFile(file).then(textOf, ifMissing(null));
}

async function writeDraft(draft: string, text: string): Promise<void> {
  const handle = await open(draft, "wx", 0o600);
  try {
    await handle.writeFile(text);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

/** A new name lasts through a loss of power only once its folder is flushed. Windows cannot flush a folder. */
async function flushFolder(folder: string): Promise<void> {
  if (process.platform === "win32") return;
  const handle = await open(folder, "r");
  await handle.sync().finally(() => handle.close());
}

async function makeFolder(folder: string): Promise<void> {
  const first = await mkdir(folder, { recursive: true, mode: 0o700 });
  if (first === undefined) return;
  for (let made = folder; made.startsWith(first); made = path.dirname(made)) await flushFolder(path.dirname(made));
}

async function removeDrafts(file: string, own?: string): Promise<void> {
  const [folder, prefix] = [path.dirname(file), draftPrefix(file)];
  for (const name of await readdir(folder)) {
    const isDraft = name.startsWith(prefix) && DRAFT_ENDING.test(name.slice(prefix.length));
    if (isDraft && name !== own) await unlink(path.join(folder, name)).catch(ifMissing(undefined));
  }
}

async function replaceFile(file: string, expected: string | null, next: string): Promise<boolean> {
  const folder = path.dirname(file);
  if (expected === null) await makeFolder(folder);
  const name = `${draftPrefix(file)}${randomBytes(12).toString("hex")}.draft`;
  const draft = path.join(folder, name);
  try {
    await writeDraft(draft, next);
    // A writer that has lost already must not remove the draft of one that may win.
    if ((await readText(file)) !== expected) return false;
    await removeDrafts(file, name);
    if ((await readText(file)) !== expected) return false;
    if (!(await rename(draft, file).then(() => true, ifMissing(false)))) return false;
  } finally {
    await unlink(draft).catch(() => undefined);
  }
  await flushFolder(folder);
  return true;
}

async function eraseFile(file: string): Promise<void> {
  const remove = (): Promise<void> => unlink(file).catch(ifMissing(undefined));
  await remove();
  await removeDrafts(file);
  // A writer that had compared already may have renamed its draft in between.
  await remove();
  await flushFolder(path.dirname(file));
}

/** Keeps a wallet, encrypted, in a file that only its owner can read. The file is a backup as it stands. */
export function fileStorage(file: string): StorageAdapter {
  const absolute = path.resolve(file);
  return {
    needsPassphrase: true,
    read: () => readText(absolute).catch(storageFailed("The wallet's file cannot be read")),
    replace: (expected, next) =>
      targetOf(absolute)
        .then((target) => replaceFile(target, expected, next))
        .catch(storageFailed("The wallet's file cannot be written")),
    erase: () =>
      targetOf(absolute)
        .then(eraseFile)
        .catch(ifMissing(undefined))
        .catch(storageFailed("The wallet's file cannot be removed")),
  };
}
