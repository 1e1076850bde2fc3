import { sha256, stringToBytes, type Hex } from "viem";
import { Element, TAG } from "../documents/ber";
import { readCertificate } from "../documents/certificate";
import { isSignature } from "../documents/signature";
import { allows, isSignedBy } from "../trust/x509";
import { AttestationError } from "./errors";
import { derOf, type Token } from "./token";

/** The key of Google's Confidential Space Root CA, whose certificate is valid from 2024-01-19 to 2034-01-16. */
export const GOOGLE_ROOT_KEY_HASH: Hex = "0x40b464f4d4ff947572c6b23869a7bccae3f69ba9c81ade6c09d035e4657e40c4";

/** How a root is pinned: the SHA-256 of its SubjectPublicKeyInfo. Takes DER or PEM. */
export function rootKeyHashOf(certificate: Uint8Array): Hex {
  const der = certificate[0] === TAG.sequence ? certificate : derOf(new TextDecoder().decode(certificate));
  return sha256(readCertificate(Element.parse(der, "The root certificate")).keyInfo.bytes);
}

const ROLES = ["leaf", "intermediate", "root"] as const;
const RS256 = { scheme: "rsa-pkcs1", hash: "sha256" } as const;

function faultOf({ certificates, issuedAt, signedText, signature }: Token, rootKeyHash: Hex): string | undefined {
  const [leaf, , root] = certificates;
  if (!leaf || !root || certificates.length > ROLES.length)
    return "its chain is not a leaf, an intermediate and a root";
  if (rootKeyHashOf(root.bytes) !== rootKeyHash.toLowerCase()) return "its root is not the pinned one";

  for (const [index, certificate] of certificates.entries()) {
    const [role = "", issuer = root] = [ROLES[index], certificates[index + 1]];
    const isAuthority = certificate.isAuthority === true && allows(certificate, "keyCertSign");
    if (certificate.key.type !== "rsa") return `its ${role} certificate has no RSA key`;
    if (isAuthority !== index > 0) return `its ${role} certificate ${index > 0 ? "is no" : "is an"} authority`;
    if (certificate.issuer.folded !== issuer.subject.folded || !isSignedBy(certificate, issuer.key)) {
      return `its ${role} certificate is not signed by the one above`;
    }
    if (issuedAt < certificate.notBefore || issuedAt > certificate.notAfter) {
      return `its ${role} certificate was not valid at the issue time`;
    }
  }
  return isSignature(leaf.key, RS256, stringToBytes(signedText), signature) ? undefined : "its signature does not hold";
}

/** Throws unless the token is signed by a leaf that chains to the pinned root, all of it valid at the issue time. */
export function verifyToken(token: Token, rootKeyHash: Hex = GOOGLE_ROOT_KEY_HASH): void {
  const fault = faultOf(token, rootKeyHash);
  if (fault !== undefined) throw new AttestationError("TOKEN_NOT_AUTHENTIC", `The token is not authentic: ${fault}.`);
}
