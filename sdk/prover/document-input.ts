import type { AadhaarDocument } from "../documents/aadhaar";
import type { RsaKey } from "../documents/certificate";
import type { ChipDocument } from "../documents/chip";
import type { Credential } from "../documents/credential";
import { isAadhaar, isCredential, type IdentityDocument } from "../documents/document";
import { pkcs1FormOf, pssSaltOf } from "../documents/signature";
import { hashOffsets, MAX_SALT_BYTES, variantOf } from "../documents/variants";
import { dateToNumber } from "../encoding/date";
import { bytesToNumber, textToBytes, textToNumber } from "../encoding/field";
import { NAME_LENGTH, NUMBER_LENGTH } from "../encoding/record";
import { AADHAAR_BLOCKS } from "./circuits";
import { ProverError } from "./errors";
import { toBlocks, toLength, toLimbs } from "./gadget-input";
import type { CircuitInput } from "./keys/witness";

/** What the signer chose in encoding its message, from which the circuit builds that encoding anew. */
function paddingInput(key: RsaKey, { algorithm, signedAttributes, signature }: ChipDocument): CircuitInput {
  if (algorithm.scheme !== "rsa-pss") {
    return { omitsNull: Number(pkcs1FormOf(key, algorithm.hash, signedAttributes, signature) === "withoutNull") };
  }
  const salt = pssSaltOf(key, algorithm, signedAttributes, signature) ?? new Uint8Array();
  return { salt: toLength(salt, MAX_SALT_BYTES), saltLength: salt.length };
}

function chipInput(document: ChipDocument): CircuitInput {
  const { dg1, securityObject, signedAttributes, signature, signerKey } = document;
  const { keyBits, securityObjectBlocks, attributeBlocks } = variantOf(document);
  if (signerKey.type !== "rsa") throw new ProverError("INVALID_INPUT", "The chip circuits take only RSA keys.");
  const offsets = hashOffsets(document);
  return {
    // The length of an ID card's, which is the longer.
    dg1: toLength(dg1, 95),
    securityObject: toBlocks(securityObject, securityObjectBlocks),
    securityObjectLength: securityObject.length,
    dg1HashOffset: offsets.dg1Hash,
    attributes: toBlocks(signedAttributes, attributeBlocks),
    attributesLength: signedAttributes.length,
    messageDigestOffset: offsets.messageDigest,
    signature: toLimbs(bytesToNumber(signature), keyBits),
    modulus: toLimbs(signerKey.modulus, keyBits),
    exponent: signerKey.exponent,
    ...paddingInput(signerKey, document),
  };
}

function aadhaarInput({ signedBytes, signature, signerKey }: AadhaarDocument): CircuitInput {
  return {
    signed: toBlocks(signedBytes, AADHAAR_BLOCKS),
    signedLength: signedBytes.length,
    signature: toLimbs(bytesToNumber(signature), 2048),
    modulus: toLimbs(signerKey.modulus, 2048),
  };
}

function credentialInput({ record, issuerKey, signature }: Credential): CircuitInput {
  return {
    issuer: textToNumber(record.issuer),
    nationality: textToNumber(record.nationality ?? ""),
    sex: textToNumber(record.sex),
    birthDate: dateToNumber(record.birthDate),
    expiry: dateToNumber(record.expiry),
    number: textToBytes(record.number, NUMBER_LENGTH),
    surname: textToBytes(record.surname, NAME_LENGTH),
    givenNames: textToBytes(record.givenNames, NAME_LENGTH),
    issuerKey,
    signatureR8: signature.r8,
    signatureS: signature.s,
  };
}

/** The inputs of its register circuit that come from the document. */
export function documentInput(document: IdentityDocument): CircuitInput {
  if (isCredential(document)) return credentialInput(document);
  return isAadhaar(document) ? aadhaarInput(document) : chipInput(document);
}
