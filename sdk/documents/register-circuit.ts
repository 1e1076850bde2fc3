import { assertAadhaarSupported, type AadhaarCode } from "./aadhaar";
import type { IdentityDocument } from "./document";
import { variantOf, type ChipCircuitName } from "./variants";

export type RegisterCircuitName = ChipCircuitName | "registerAadhaar" | "registerKyc";

/**
 * The register circuit that covers a document, or an Aadhaar code whose key is not at hand.
 * @throws DocumentError `UNSUPPORTED`, naming the algorithm or the limit, if none does.
 */
export function registerCircuitOf(document: IdentityDocument | AadhaarCode): RegisterCircuitName {
  if ("issuerKey" in document) return "registerKyc";
  if ("dg1" in document) return variantOf(document).circuit;
  assertAadhaarSupported(document);
  return "registerAadhaar";
}
