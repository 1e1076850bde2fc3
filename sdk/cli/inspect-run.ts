import type { AadhaarCode } from "../documents/aadhaar";
import type { AadhaarCertificate } from "../documents/aadhaar-keys";
import type { ChipDocument } from "../documents/chip";
import type { Credential } from "../documents/credential";
import { documentSigner, type IdentityDocument } from "../documents/document";
import { DocumentError } from "../documents/errors";
import { examineDocument } from "../documents/read-document";
import type { Examined } from "../documents/single-file";
import { registerCircuitOf } from "../documents/register-circuit";
import { describeAlgorithm } from "../documents/variants";
import { dayOf } from "../encoding/date";
import type { Output } from "./output";

export interface InspectOptions {
  certificate?: string[];
  trust?: string;
}

/** What there is to say of each kind of document, besides its record. */
interface Findings {
  title: string;
  format: string;
  algorithm: string;
  signer: string;
  /** Whether a trusted country key certified the signer. One that none certified is refused. */
  signerTrusted?: true;
  certificate?: { file: string; fingerprint: string };
}

async function chipFindings(document: ChipDocument, trustFolder: string | undefined): Promise<Findings> {
  const findings = {
    title: `${document.documentType === "passport" ? "passport" : "ID card"} (${document.format})`,
    format: document.format,
    algorithm: describeAlgorithm(document.algorithm),
    signer: "not checked against a country's key (see --trust); a registry decides whether to trust it",
  };
  if (trustFolder === undefined) return findings;
  const { readTrustFolder } = await import("../trust/trust-folder");
  const { checkChipSigner, describeSigner } = await import("../trust/check");
  const signer = describeSigner(checkChipSigner(await readTrustFolder(trustFolder), document));
  return { ...findings, signer, signerTrusted: true };
}

function aadhaarFindings(code: AadhaarCode, found: AadhaarCertificate | undefined): Findings {
  return {
    title: `Aadhaar (Secure QR ${code.version})`,
    format: code.version,
    algorithm: "RSA PKCS#1 v1.5 with SHA-256",
    signer: found
      ? `the key in ${found.file} (SHA-256 ${found.fingerprint}); only a registry's enrolment makes that key trusted`
      : "unknown: give UIDAI's certificate with --certificate",
    certificate: found && { file: found.file, fingerprint: found.fingerprint },
  };
}

function credentialFindings(credential: Credential): Findings {
  return {
    title: `KYC credential, for the ${credential.documentType} registry`,
    format: "credential",
    algorithm: "EdDSA on Baby Jubjub with Poseidon",
    signer: "the issuer that the file names; only a registry's enrolment makes that key trusted",
  };
}

async function findingsOf(examined: Examined, { certificate, trust }: InspectOptions): Promise<Findings> {
  const [document, found] = "document" in examined ? [examined.document, examined.certificate] : [examined.unverified];
  // To pass over an option would let a caller believe that the check was made.
  if (trust !== undefined && !("dg1" in document)) {
    throw new DocumentError("UNSUPPORTED", "--trust checks only passports and ID cards, and this is neither.");
  }
  if ("signedBytes" in document) return aadhaarFindings(document, found);
  if (certificate !== undefined) {
    throw new DocumentError("UNSUPPORTED", "--certificate checks only an Aadhaar QR, and this is none.");
  }
  return "dg1" in document ? chipFindings(document, trust) : credentialFindings(document);
}

function coverageOf(document: IdentityDocument | AadhaarCode): { circuit: string | null; obstacle?: string } {
  try {
    return { circuit: registerCircuitOf(document) };
  } catch (error) {
    if (error instanceof DocumentError && error.code === "UNSUPPORTED")
      return { circuit: null, obstacle: error.message };
    throw error;
  }
}

export async function inspect(source: string, options: InspectOptions, output: Output): Promise<void> {
  const today = dayOf(Date.now() / 1000);
  // A document whose signature fails is refused here.
  const examined = await examineDocument(source, { today, certificates: options.certificate });
  const [document, doubt] = "document" in examined ? [examined.document] : [examined.unverified, examined.reason];
  const { documentType: type, record } = document;
  const findings = await findingsOf(examined, options);
  const { circuit, obstacle } = coverageOf(document);
  const { format, algorithm } = findings;
  const expired = record.expiry !== null && record.expiry < today;

  const rows: [label: string, value: string | null][] = [
    ["Document", findings.title],
    ["Issuer", record.issuer],
    ["Nationality", record.nationality],
    ["Surname", record.surname],
    ["Given names", record.givenNames || null],
    ["Number", record.number],
    ["Birth date", record.birthDate],
    ["Expiry", record.expiry && `${record.expiry}${expired ? " (expired)" : ""}`],
    ["Sex", record.sex],
    ["Signature", doubt === undefined ? `valid, ${algorithm}` : `NOT CHECKED. ${doubt}`],
    ["Signer", findings.signer],
    ["Supported", circuit === null ? `no. ${obstacle ?? ""}` : `yes, by the circuit ${circuit}`],
  ];
  output.result(
    {
      type,
      record,
      signatureValid: doubt === undefined ? true : null,
      supported: circuit !== null,
      reason: [obstacle, doubt].filter(Boolean).join(" ") || null,
      format,
      algorithm,
      circuit,
      expired,
      signerKeyHash: "document" in examined ? documentSigner(examined.document).keyHash : null,
      signerTrusted: findings.signerTrusted ?? null,
      certificate: findings.certificate ?? null,
    },
    rows.map(([label, value]) => `${label.padEnd(13)}${value ?? "not stated"}`).join("\n"),
  );
}
