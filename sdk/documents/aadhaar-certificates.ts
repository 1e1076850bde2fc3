import { readdir } from "node:fs/promises";
import path from "node:path";
import { CERTIFICATE_LIMIT, certificatesIn, isCertificateName, type AadhaarCertificate } from "./aadhaar-keys";
import { DocumentError } from "./errors";
import { isFolder, readSaved, unreadable } from "./saved-file";

const MAX_FILES = 100;

async function readCertificates(source: string): Promise<AadhaarCertificate[]> {
  const name = path.basename(source);
  return certificatesIn({ name, bytes: await readSaved(source, `The certificate ${name}`, CERTIFICATE_LIMIT) });
}

async function filesIn(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(unreadable("The folder of certificates"));
  return names
    .filter(isCertificateName)
    .sort()
    .map((name) => path.join(folder, name));
}

/** The RSA certificates in these files and folders. A file that cannot be read is refused, and so is finding none. */
export async function readAadhaarCertificates(sources: readonly string[]): Promise<AadhaarCertificate[]> {
  const found: AadhaarCertificate[] = [];
  for (const source of sources) {
    const files = (await isFolder(source, `The certificate ${path.basename(source)}`))
      ? await filesIn(source)
      : [source];
    for (const file of files) found.push(...(await readCertificates(file)));
  }
  if (found.length > 0) return found;
  const where = "in a folder, only files that end in .cer, .crt, .der or .pem are read";
  throw new DocumentError("SIGNER_CERTIFICATE_MISSING", `No certificate with an RSA key was given: ${where}.`);
}

/** The RSA certificates that lie beside a file. Nobody chose them, so whatever cannot be read is passed over. */
export async function certificatesBeside(file: string): Promise<AadhaarCertificate[]> {
  const passOver = (error: unknown): never[] => {
    if (error instanceof DocumentError) return [];
    throw error;
  };
  const files = (await filesIn(path.dirname(file)).catch(passOver)).slice(0, MAX_FILES);
  return (await Promise.all(files.map((neighbour) => readCertificates(neighbour).catch(passOver)))).flat();
}
