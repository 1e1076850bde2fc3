import { OID, readHash, readSignatureScheme, type HashName, type SignatureScheme } from "./algorithms";
import { TAG, type Element } from "./ber";
import { equalBytes } from "./bytes";
import { readCertificate, readPublicKey, type PublicKey } from "./certificate";
import { DocumentError } from "./errors";

/** A CMS SignedData (RFC 5652) as its first signer signed it. Reading one checks no hash and no signature. */
export interface SignedData {
  content: Uint8Array;
  contentHash: HashName;
  /** The hash of the content, as the signed attributes state it. */
  messageDigest: Uint8Array;
  /** Exactly the bytes under the signature. */
  signedAttributes: Uint8Array;
  scheme: SignatureScheme;
  signature: Uint8Array;
  signerCertificate: Uint8Array;
  signerKey: PublicKey;
}

const KEY_IDENTIFIER_TAG = 0x80;
const MAX_SIGNER_ID_BYTES = 2048;

/** The attributes of a name, in an order of their own: some issuers repeat a name with its parts rearranged. */
function namePartsOf(name: Element): string {
  const attributes = name.children().flatMap((part) => part.children(TAG.set));
  const texts = attributes.map((attribute) => `${attribute.child(0).oid()}=${attribute.child(1).content.join()}`);
  return texts.sort().join(";");
}

function isCertificateOf(signerId: Element, certificate: Element): boolean {
  const { serialNumber, issuer, keyIdentifier } = readCertificate(certificate);
  if (signerId.tag === KEY_IDENTIFIER_TAG) {
    return keyIdentifier !== undefined && equalBytes(keyIdentifier, signerId.content);
  }
  return serialNumber === signerId.child(1).integer() && namePartsOf(issuer) === namePartsOf(signerId.child(0));
}

/** The value of a signed attribute, from the attributes as they are stored or as they are signed. */
export function attributeOf(attributes: Element, name: "contentType" | "messageDigest" | "signingTime"): Element {
  const [value, ...others] = attributes
    .children(attributes.tag === TAG.set ? TAG.set : TAG.context)
    .filter((attribute) => attribute.child(0).oid() === OID[name])
    .flatMap((attribute) => attribute.child(1).children(TAG.set));
  if (value === undefined || others.length > 0) attributes.refuse(`its signed attributes need exactly one ${name}`);
  return value;
}

/** Reads a ContentInfo that holds signed content of one of these types. */
export function readSignedData(contentInfo: Element, contentTypes: readonly string[]): SignedData {
  if (contentInfo.child(0).oid() !== OID.signedData) contentInfo.refuse("it is not CMS signed data");
  const signedData = contentInfo.child(1).child(0, TAG.context);
  const encapsulated = signedData.child(2);
  const signerInfo = signedData.child(signedData.children().length - 1).child(0, TAG.set);

  const attributes = signerInfo.child(3);
  if (attributes.tag !== TAG.context) contentInfo.refuse("it has no signed attributes");
  const types = [encapsulated.child(0).oid(), attributeOf(attributes, "contentType").oid()];
  if (!types.every((type) => contentTypes.includes(type))) contentInfo.refuse("it signs content of another type");

  // The name is compared with that in each certificate.
  if (signerInfo.child(1).bytes.length > MAX_SIGNER_ID_BYTES) contentInfo.refuse("its signer's name is too long");
  const certificates = signedData.optional(TAG.context)?.children(TAG.context) ?? [];
  const certificate = certificates.find((candidate) => isCertificateOf(signerInfo.child(1), candidate));
  if (certificate === undefined) {
    throw new DocumentError("SIGNER_CERTIFICATE_MISSING", "The document holds no certificate of the signer it names.");
  }

  // The attributes are stored under the tag [0] and signed as a SET. Encoding them afresh could change other bytes.
  const signedAttributes = Uint8Array.from(attributes.bytes).fill(TAG.set, 0, 1);
  const contentHash = readHash(signerInfo.child(2));
  return {
    content: encapsulated.child(1).child(0, TAG.context).octets(),
    contentHash,
    messageDigest: attributeOf(attributes, "messageDigest").octets(),
    signedAttributes,
    scheme: readSignatureScheme(signerInfo.child(4), contentHash),
    signature: signerInfo.child(5).octets(),
    signerCertificate: certificate.bytes,
    signerKey: readPublicKey(readCertificate(certificate).keyInfo),
  };
}
