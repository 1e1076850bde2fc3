import { readFileSync } from "node:fs";
import path from "node:path";
import { readDocumentFiles } from "../../sdk/documents/document-files";
import { decodeDocument } from "../../sdk/documents/encoded-document";
import { readBackup } from "../../sdk/holder/store/backup";
import { formatWallet } from "../../sdk/holder/store/format";
import { parsePhrase } from "../../sdk/holder/store/phrase";
import { unlockText } from "../../sdk/holder/store/unlock";
import { today } from "../documents/support";
import { BACKUP, KEYED, PHRASE } from "../holder/store-behaviour";
import { JSON_TEXT, sample, TEXT, type Parser } from "./parser";

const secrets = /abandon|specimen|alex|asha|namoona|1990/i;

const encoded = (kind: string): Parser => ({
  original: () => readFileSync(path.join(__dirname, `../holder/store-fixtures/${kind}-v1.json`)),
  // The century of birth is not under the signature.
  read: (file) => ({ ...decodeDocument(`${file}`).record, birthDate: null }),
  mutators: JSON_TEXT,
  mutants: 150,
  isSealed: true,
  secrets,
});

export const walletParsers: Record<string, Parser> = {
  "an encoded chip": encoded("chip"),
  "an encoded Aadhaar code": encoded("aadhaar"),
  "an encoded credential": encoded("credential"),
  "a picked file": {
    original: () => sample("aadhaar/qr.txt"),
    read: (bytes) =>
      readDocumentFiles(
        [
          { name: "qr", bytes },
          { name: "uidai.pem", bytes: sample("aadhaar/test-uidai.pem") },
        ],
        { today },
      ),
    mutators: TEXT,
    mutants: 100,
    isSealed: true,
    secrets,
  },
  "a recovery phrase": {
    original: () => PHRASE,
    read: (file) => parsePhrase(`${file}`),
    mutators: TEXT,
    mutants: 300,
    room: 1900,
    secrets,
  },
  "a wallet's backup": {
    original: () => BACKUP,
    read: (file) => readBackup(file, KEYED.passphrase),
    mutators: JSON_TEXT,
    mutants: 200,
    isSealed: true,
    secrets,
  },
  "a wallet with no passphrase": {
    original: async () => formatWallet(await readBackup(BACKUP, KEYED.passphrase), undefined),
    read: (file) => unlockText(file, undefined),
    mutators: JSON_TEXT,
    mutants: 200,
    secrets,
  },
};
