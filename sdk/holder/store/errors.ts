import { PassrootError } from "../../encoding/errors";

/** A wallet that cannot be made, opened or changed. The message is fit to show to its holder. */
export class WalletError extends PassrootError<
  | "WALLET_EXISTS"
  | "WALLET_MISSING"
  | "WALLET_LOCKED"
  | "WALLET_DAMAGED"
  | "WALLET_TOO_NEW"
  | "WALLET_FULL"
  | "WALLET_BUSY"
  | "WRONG_PASSPHRASE"
  | "INVALID_PASSPHRASE"
  | "INVALID_PHRASE"
  | "OTHER_WALLET"
  | "DOCUMENT_NOT_FOUND"
  | "STORAGE_FAILED"
> {}

export const damaged = (fault: string): WalletError =>
  new WalletError("WALLET_DAMAGED", `The wallet cannot be read: ${fault}.`);

export const tooNew = (): WalletError =>
  new WalletError("WALLET_TOO_NEW", "The wallet was saved by a newer version of passroot: update to open it.");

/** Keeps only the name of a system's error, since its message may quote a path or the very value that was stored. */
export function storageFailed(what: string): (error: unknown) => never {
  return (error) => {
    if (error instanceof WalletError) throw error;
    const { code, name } = Object(error) as { code?: unknown; name?: unknown };
    const label = [code, name].find((word) => typeof word === "string" && /^(E[A-Z]{2,12}|\w{1,30}Error)$/.test(word));
    throw new WalletError("STORAGE_FAILED", `${what}${typeof label === "string" ? ` (${label})` : ""}.`);
  };
}
