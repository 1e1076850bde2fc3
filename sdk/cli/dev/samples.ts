import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Address } from "viem";
import { addSigner } from "../../client/governance";
import type { SendingClient } from "../../client/send";
import { documentSigner } from "../../documents/document";
import { readDocument } from "../../documents/read-document";
import { RECORDING_DATE, SAMPLES_DIR } from "../../testing/recordings";

const SAMPLES = ["passport", "id-card", "aadhaar/qr.txt", "kyc/credential.json"];

export const readSampleAadhaarCertificate = (): Promise<string> =>
  readFile(path.join(SAMPLES_DIR, "aadhaar/test-uidai.pem"), "utf8");

/** Lets the documents in samples/ register, so that a wallet's import can be tried with them. */
export async function trustSamples(operator: SendingClient, hub: Address): Promise<void> {
  for (const sample of SAMPLES) {
    const document = await readDocument(path.join(SAMPLES_DIR, sample), { today: RECORDING_DATE });
    await addSigner(operator, { hub, documentType: document.documentType, signer: documentSigner(document) });
  }
}
