import { entryOf } from "./catalog";
import { damaged, WalletError } from "./errors";
import type { Contents } from "./format";
import { parsePhrase } from "./phrase";
import { unlockText } from "./unlock";

/** Anyone can write a backup, so its phrase, its signatures and its catalogue are all checked before any is kept. */
export async function readBackup(backup: string | Uint8Array, passphrase: string): Promise<Contents> {
  if (typeof passphrase !== "string") throw new WalletError("WRONG_PASSPHRASE", "A backup needs its passphrase.");
  const { contents } = await unlockText(backup, passphrase);
  const phrase = parsePhrase(contents.phrase);
  const documents = contents.documents.map(({ id, document, note }) => {
    const entry = entryOf(document, phrase);
    if (entry.id !== id) throw damaged("its catalogue does not match its documents");
    return { ...entry, note };
  });
  return { ...contents, phrase, documents };
}
