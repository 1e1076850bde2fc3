import { WalletError } from "./errors";
import { contentsOf, parseEnvelope, type Contents } from "./format";
import { deriveKey, type SealingKey } from "./sealing";

export interface Unlocked {
  contents: Contents;
  key: SealingKey | undefined;
}

/** Opens a stored wallet or a backup. Whoever gives a passphrase is never handed a wallet that anyone could have made. */
export async function unlockText(saved: string | Uint8Array, passphrase: string | undefined): Promise<Unlocked> {
  const envelope = parseEnvelope(saved);
  const wrong = (message: string): WalletError => new WalletError("WRONG_PASSPHRASE", message);
  if (envelope.encryption === "none") {
    if (passphrase !== undefined) throw wrong("A passphrase was given, and this wallet has none.");
    return { contents: envelope.contents, key: undefined };
  }
  if (passphrase === undefined) throw wrong("This wallet needs its passphrase.");
  const key = await deriveKey(passphrase, envelope);
  const contents = await contentsOf(envelope, key);
  if (!contents) throw wrong("The passphrase is wrong.");
  return { contents, key };
}
