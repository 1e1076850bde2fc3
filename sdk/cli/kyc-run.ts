import { issuerPublicKey } from "../documents/credential-signing";
import { serializeCredential } from "../documents/credential-file";
import type { DocumentType } from "../encoding/document-type";
import { OWNER_ONLY, readPrivateKey, readResult, writeNewFile } from "../issuer/files";
import { keyHashOf, randomIssuerKey, serializePrivateKey, serializePublicKey } from "../issuer/keys";
import type { Provider } from "../issuer/providers";
import { issueFromResult } from "../issuer/result";
import type { Output } from "./output";

export interface IssueOptions {
  key: string;
  out: string;
  provider: Provider;
  type: DocumentType;
}

export async function keygen({ out }: { out: string }, output: Output): Promise<void> {
  const privateKey = randomIssuerKey();
  await writeNewFile(out, serializePrivateKey(privateKey), OWNER_ONLY);
  const keyHash = keyHashOf(issuerPublicKey(privateKey));
  const warning = "It is not encrypted. Once the key is enrolled, whoever reads it can make up identities.";
  output.result({ file: out, keyHash }, `Wrote the private key to ${out}.\n${warning}\nKey hash: ${keyHash}`);
}

export async function publicKey({ key, out }: { key: string; out?: string }, output: Output): Promise<void> {
  const privateKey = await readPrivateKey(key);
  if (out !== undefined) await writeNewFile(out, serializePublicKey(privateKey));
  const keyHash = keyHashOf(issuerPublicKey(privateKey));
  const wrote =
    out === undefined ? "" : `Wrote ${out}. Send it to governance, and tell them its hash by another way.\n`;
  output.result({ file: out ?? null, keyHash }, `${wrote}Key hash: ${keyHash}`);
}

export async function issue(result: string, { key, out, provider, type }: IssueOptions, output: Output): Promise<void> {
  const privateKey = await readPrivateKey(key);
  const credential = issueFromResult(privateKey, await readResult(result), { provider, documentType: type });
  await writeNewFile(out, serializeCredential(credential), OWNER_ONLY);
  const warning = "Until it is registered it is a bearer token: send it to its owner alone, then delete your copy.";
  output.result(
    { file: out, documentType: type, keyHash: keyHashOf(credential.issuerKey), warning },
    `Wrote a credential for the ${type} registry to ${out}.\n${warning}`,
  );
}
