import type { ChipDocument } from "../documents/chip";
import { documentSigner, identityOf, verifyDocument, type IdentityDocument } from "../documents/document";
import { parseMrz } from "../documents/mrz";
import { registerCircuitOf, type RegisterCircuitName } from "../documents/register-circuit";
import { dateToNumber, type IsoDate } from "../encoding/date";
import { DOCUMENT_TYPES } from "../encoding/document-type";
import { commitmentOf, SIGNER_TREE_DEPTH } from "../encoding/identity";
import { nameSignals, REGISTER_SIGNALS } from "../encoding/proof";
import { signerLeaf } from "../encoding/signer";
import type { Registration, TreePath } from "../encoding/statement";
import { documentInput } from "./document-input";
import { ProverError } from "./errors";
import type { CircuitInput, Prove } from "./keys/witness";
import { pathInput } from "./path-input";

export interface RegistrationInputs {
  document: IdentityDocument;
  /** `hashSecret(secret)`. The secret itself is not needed, so another machine may make this proof. */
  secretHash: bigint;
  /** The path of the document's signer in the registry's signer tree. */
  signerPath: TreePath;
  /** The chain's UTC day. */
  date: IsoDate;
}

function birthDateOn(today: IsoDate, { dg1 }: ChipDocument): IsoDate | null {
  // The MRZ follows five bytes of tags and lengths.
  return parseMrz(String.fromCharCode(...dg1.subarray(5)), { today }).record.birthDate;
}

/** The register circuit that covers a document, and its input. It does not look at whether the signature holds. */
export function registerInput(parameters: RegistrationInputs): {
  circuit: RegisterCircuitName;
  input: CircuitInput;
} {
  const { document, secretHash, signerPath, date } = parameters;
  const circuit = registerCircuitOf(document);
  const path = pathInput("the document's signer", signerLeaf(documentSigner(document)), signerPath, SIGNER_TREE_DEPTH);
  return {
    circuit,
    input: {
      ...documentInput(document),
      documentType: DOCUMENT_TYPES[document.documentType],
      date: dateToNumber(date),
      secretHash,
      signerDepth: path.depth,
      signerIndex: path.index,
      signerSiblings: path.siblings,
    },
  };
}

/** All of `proveRegistration` but the proof itself. */
export async function registerWith(prove: Prove, parameters: RegistrationInputs): Promise<Registration> {
  const { document, secretHash, date } = parameters;
  verifyDocument(document);
  if (dateToNumber(document.record.birthDate) > dateToNumber(date)) {
    throw new ProverError("INVALID_INPUT", "The document's birth date is after the day of registration.");
  }
  if ("dg1" in document && birthDateOn(date, document) !== document.record.birthDate) {
    const advice = "read the document again with the day of registration as today";
    throw new ProverError("INVALID_INPUT", `The century of birth is another on the day of registration: ${advice}.`);
  }
  const { circuit, input } = registerInput(parameters);
  const proof = await prove(circuit, input);

  // A document registers once, so a commitment that its holder could not open would lose it for good.
  if (nameSignals(REGISTER_SIGNALS, proof).commitment !== commitmentOf(identityOf(document), secretHash)) {
    throw new ProverError("INVALID_INPUT", "The circuit reads another record from the document than the one given.");
  }
  return { documentType: document.documentType, circuit, proof };
}
