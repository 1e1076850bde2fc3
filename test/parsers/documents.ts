import { writeFileSync } from "node:fs";
import { encode } from "jpeg-js";
import { assertAadhaarSupported, matchAadhaarKey, parseAadhaar } from "../../sdk/documents/aadhaar";
import { readAadhaarCertificates } from "../../sdk/documents/aadhaar-certificates";
import { unpackAadhaar } from "../../sdk/documents/aadhaar-packing";
import { readAadhaarPicture } from "../../sdk/documents/aadhaar-picture";
import { Element } from "../../sdk/documents/ber";
import type { ChipFiles } from "../../sdk/documents/chip";
import { decodeChipFile } from "../../sdk/documents/chip-text";
import { verifyCredential } from "../../sdk/documents/credential";
import { parseCredential } from "../../sdk/documents/credential-file";
import { formatMrz, parseMrz, type MrzFormat } from "../../sdk/documents/mrz";
import { assertPictureFits } from "../../sdk/documents/picture";
import { readQrWasm } from "../../sdk/documents/saved-file";
import { assertRecord } from "../../sdk/encoding/record";
import { recordOfResult, type Provider } from "../../sdk/issuer";
import { parsePrivateKey, parsePublicKey, serializePrivateKey } from "../../sdk/issuer/keys";
import { packAadhaar } from "../../sdk/testing/aadhaar";
import { readItems } from "../../sdk/trust/items";
import { parseCertificate } from "../../sdk/trust/x509";
import { QR_TEXT } from "../documents/aadhaar-support";
import { filesIn, SAMPLE, SAMPLE_RECORD, today, verified } from "../documents/support";
import { didit, KEY, RESULT, stripe } from "../issuer/support";
import { bytes, der } from "../support/mutator";
import { sharedData } from "../support/shared-data";
import { JSON_TEXT, ofJson, sample, TEXT, type Parser } from "./parser";

const PERSON = /specimen|alex|test0|1990|900517/i;
const AADHAAR_PERSON = /asha|namoona|1990|0042/i;

function chip(kind: keyof ChipFiles, mutants: number, folder?: (test: Mocha.Context) => string): Parser {
  let files: ChipFiles;
  return {
    original: (test) => (files = filesIn(folder?.(test) ?? SAMPLE))[kind],
    // Of the certificate, only the key is under the document's signature.
    read: (file) => ({ ...verified({ ...files, [kind]: file }), signerCertificate: null, sod: null }),
    mutators: kind === "sod" ? [bytes, der] : TEXT,
    mutants,
    room: 28_000,
    isSealed: true,
    secrets: PERSON,
  };
}

/** What a reader gives must be a record that the circuits can hold. To be refused later is no refusal of its own. */
function holdable(record: Parameters<typeof assertRecord>[0]) {
  try {
    assertRecord(record);
  } catch (cause) {
    throw new Error("The reader gave a record that no circuit can hold.", { cause });
  }
}

const mrz = (format: MrzFormat): Parser => ({
  original: () => formatMrz(SAMPLE_RECORD, format),
  // With its check digits heeded, few mutants would get as far as the fields.
  read: (file) =>
    [true, false].map((skipCheckDigits) => holdable(parseMrz(`${file}`, { today, skipCheckDigits }).record)),
  mutators: TEXT,
  mutants: 400,
  room: 20_000,
  secrets: PERSON,
});

function result(provider: Provider, original: () => unknown, documentType: "kyc" | "passport" = "kyc"): Parser {
  const read = (value: unknown) => holdable(recordOfResult(value, { provider, documentType, today }));
  return { ...ofJson(original, read, 250), room: 60_000, secrets: PERSON };
}

const [{ bytes: uidai }] = readItems(sample("aadhaar/test-uidai.pem"), "UIDAI");
const uidaiKey = parseCertificate(uidai).key as Parameters<typeof matchAadhaarKey>[1][0];

function readAadhaar(digits: string) {
  const code = parseAadhaar(digits);
  assertAadhaarSupported(code);
  return matchAadhaarKey(code, [uidaiKey]);
}

const aadhaar = { mutators: TEXT, mutants: 250, isSealed: true, secrets: AADHAAR_PERSON } as const;
const stored = { mutators: JSON_TEXT, mutants: 120, room: 14_000, isSealed: true } as const;

export const documentParsers = (scratch: (name: string) => string): Record<string, Parser> => ({
  BER: {
    original: () => sample("passport/EF.SOD"),
    read: (file) => Element.parse(file, "The file"),
    mutators: [bytes, der],
    mutants: 200,
    room: 30_000,
  },
  "EF.SOD": chip("sod", 400),
  "EF.SOD of BSI's TR-03105": chip("sod", 100, (test) => sharedData(test, "emrtd/bsi-tr03105")),
  "EF.SOD of BSI's 2008 specimen": chip("sod", 100, (test) => sharedData(test, "emrtd/bsi-2008")),
  "EF.DG1": chip("dg1", 200),
  ...Object.fromEntries(
    (["hex", "base64"] as const).map((form): [string, Parser] => [
      `a chip's file in ${form}`,
      {
        original: () => sample("passport/EF.DG1").toString(form),
        read: (file) => decodeChipFile(file, "EF.DG1"),
        mutators: TEXT,
        mutants: 200,
      },
    ]),
  ),
  "a TD1 zone": mrz("TD1"),
  "a TD2 zone": mrz("TD2"),
  "a TD3 zone": mrz("TD3"),
  "an Aadhaar code's digits": { ...aadhaar, original: () => QR_TEXT, read: (file) => readAadhaar(`${file}`) },
  "an Aadhaar code's bytes": {
    ...aadhaar,
    original: () => unpackAadhaar(QR_TEXT),
    read: (file) => readAadhaar(packAadhaar(file)),
  },
  "an Aadhaar code in a PNG": {
    ...aadhaar,
    original: () => sample("aadhaar/qr.png"),
    read: async (file) => matchAadhaarKey(await readAadhaarPicture(file, readQrWasm), [uidaiKey]),
    mutators: [bytes],
    mutants: 60,
  },
  "a JPEG's structure": {
    original: () => encode({ width: 16, height: 16, data: Buffer.alloc(1024, 0x80) }).data,
    read: assertPictureFits,
    mutators: [bytes],
    mutants: 400,
  },
  "UIDAI's certificate": {
    original: () => uidai,
    read(file) {
      writeFileSync(scratch("uidai.cer"), file);
      return readAadhaarCertificates([scratch("uidai.cer")]);
    },
    mutators: [bytes, der],
    mutants: 150,
    room: 30_000,
  },
  "a credential": {
    ...stored,
    original: () => sample("kyc/credential.json"),
    read(file) {
      const credential = parseCredential(`${file}`);
      verifyCredential(credential);
      return credential;
    },
    secrets: PERSON,
  },
  "an issuer's public key": {
    ...stored,
    original: () => sample("kyc/issuer.public.json"),
    read: (file) => parsePublicKey(`${file}`),
  },
  "an issuer's private key": {
    ...stored,
    original: () => serializePrivateKey(KEY),
    read: (file) => parsePrivateKey(`${file}`),
    secrets: /0909/,
  },
  "a neutral KYC result": result("neutral", () => RESULT),
  "Didit's result": result("didit", didit),
  "Didit's result, for its zone": result("didit", didit, "passport"),
  "Stripe's result": result("stripe", stripe),
});
