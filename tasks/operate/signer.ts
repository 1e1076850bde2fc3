import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { encodeFunctionData } from "viem";
import { readContract } from "viem/actions";
import { registryAbi } from "../../sdk/client/abi.generated";
import { signerToArgs } from "../../sdk/client/signers";
import { allowsGrade, isLocal, type NetworkName } from "../../sdk/deployments/networks";
import { AADHAAR_ISSUER } from "../../sdk/documents/aadhaar-fields";
import { keyBitsOf, keyHashOf } from "../../sdk/documents/certificate";
import { isKnownCountry } from "../../sdk/encoding/countries";
import type { Signer } from "../../sdk/encoding/signer";
import { assertSignerKey } from "../../sdk/trust/check";
import { readCertificateFile } from "../../sdk/trust/files";
import { isTestCertificate, parseCertificate, type Certificate } from "../../sdk/trust/x509";
import { clientOf } from "../governance/chain";
import { carryOut } from "../support/governed-calls";
import { networkOf } from "../support/network";
import { openDeployment } from "../support/record";
import { TaskError } from "../support/refusal";
import { nameSigner, removeKeys } from "../trust/removals";

export interface AddSignerArgs {
  type: string;
  certificate: string;
  country?: string;
  dryRun: boolean;
}

export interface RemoveSignerArgs {
  type: string;
  certificate?: string;
  keyHash?: string;
  dryRun: boolean;
}

const TYPES = ["passport", "idCard", "aadhaar"] as const;

type SignedType = (typeof TYPES)[number];

/** The hashes of keys whose private half is published: anon-aadhaar's test key, and that of samples/aadhaar. */
const PUBLISHED_KEYS = [
  0x2b257017f08059905ace5ae43895c09e5fab6dd632fcbff298029e08c7554536n,
  0x08ab6821a12a5430916ff9a8e0d6fc5359b8b29a8370ac48049a6e23a304ceacn,
];

const invalid = (message: string): TaskError => new TaskError("INVALID_SIGNER", message);

function parseType(text: string): SignedType {
  const type = TYPES.find((name) => name === text);
  if (type) return type;
  throw invalid(
    text === "kyc"
      ? "A KYC issuer has no certificate: see issuer:add and issuer:remove."
      : `The document type ${text} is not one of ${TYPES.join(", ")}.`,
  );
}

const readCertificate = async (file: string): Promise<Certificate> =>
  parseCertificate(await readCertificateFile(file), file);

/** A test authority's signer with a fresh key may serve a rehearsal on a testnet. A key that anyone has may not. */
export function assertAllowedOn(network: NetworkName, type: SignedType, certificate: Certificate): void {
  const mayBeTest = type === "aadhaar" ? isLocal(network) : allowsGrade(network, "solo");
  const isPublished = PUBLISHED_KEYS.includes(keyHashOf(certificate.key));
  if ((isPublished && !isLocal(network)) || (isTestCertificate(certificate) && !mayBeTest)) {
    throw new TaskError("TEST_KEY_NOT_ALLOWED", `The certificate is of a test key, which ${network} must not trust.`);
  }
}

function signerOf(type: SignedType, { key, isAuthority }: Certificate, country: string | undefined): Signer {
  if (type === "aadhaar") {
    if ((country ?? AADHAAR_ISSUER) !== AADHAAR_ISSUER)
      throw invalid(`UIDAI signs for ${AADHAAR_ISSUER} alone: leave --country out.`);
    if (key.type === "rsa" && keyBitsOf(key) === 2048 && key.exponent === 65537)
      return { keyHash: keyHashOf(key), country: AADHAAR_ISSUER };
    throw invalid("The certificate is not UIDAI's kind: its key must be RSA-2048 with the exponent 65537.");
  }
  if (country === undefined || !isKnownCountry(country))
    throw invalid("--country must be an issuer's three letters, such as NLD or DEU.");
  if (isAuthority) throw invalid("The certificate is a certificate authority's: give the document signer's.");
  assertSignerKey(key);
  return { keyHash: keyHashOf(key), country };
}

export async function addSigner(hre: HardhatRuntimeEnvironment, args: AddSignerArgs): Promise<void> {
  const [type, certificate] = [parseType(args.type), await readCertificate(args.certificate)];
  const signer = signerOf(type, certificate, args.country?.toUpperCase());
  assertAllowedOn(networkOf(hre), type, certificate);
  const to = (await openDeployment(hre)).proxies[`${type}Registry`].address;

  const [client, registry] = [clientOf(hre), { address: to, abi: registryAbi }];
  if (await readContract(client, { ...registry, functionName: "isSigner", args: signerToArgs(signer) })) {
    console.log(`The ${type} registry trusts ${nameSigner(signer)} already.`);
    return;
  }
  const wasRemoved = await readContract(client, {
    ...registry,
    functionName: "wasSignerRemoved",
    args: signerToArgs(signer),
  });
  const data = encodeFunctionData({ abi: registryAbi, functionName: "addSigner", args: signerToArgs(signer) });
  const whose = `"${certificate.subject.label}"${wasRemoved ? ", WHICH WAS REMOVED BEFORE" : ""}`;
  const calls = [{ to, data, description: `make the ${type} registry trust ${nameSigner(signer)}, that of ${whose}` }];
  await carryOut(hre, { name: "signer", calls, role: "SECURITY_ROLE", dryRun: args.dryRun });
}

async function keyHashFrom({ certificate, keyHash }: RemoveSignerArgs): Promise<bigint> {
  if (certificate !== undefined && keyHash === undefined) return keyHashOf((await readCertificate(certificate)).key);
  if (certificate === undefined && keyHash && /^(0x[\da-f]{1,64}|\d{1,78})$/i.test(keyHash)) return BigInt(keyHash);
  throw invalid("Give either --certificate, or --key-hash as a number.");
}

export async function removeSigner(hre: HardhatRuntimeEnvironment, args: RemoveSignerArgs): Promise<void> {
  // The trust store enrols a signer in both chip registries, and a key that is bad for one is bad for the other.
  const types = parseType(args.type) === "aadhaar" ? (["aadhaar"] as const) : (["passport", "idCard"] as const);
  const keyHash = await keyHashFrom(args);
  const isDoomed = (signer: Signer): boolean => signer.keyHash === keyHash;
  if ((await removeKeys(hre, { deployment: await openDeployment(hre), types, isDoomed, dryRun: args.dryRun })) > 0)
    return;
  throw new TaskError(
    "SIGNER_UNKNOWN",
    `There is nothing to remove: that key is not in the ${types.join(" or the ")} registry.`,
  );
}
