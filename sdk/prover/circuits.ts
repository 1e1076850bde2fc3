import { MAX_AADHAAR_SIGNED_BYTES } from "../documents/aadhaar";
import type { RegisterCircuitName } from "../documents/register-circuit";
import { CHIP_VARIANTS, type ChipCircuitName, type ChipVariant } from "../documents/variants";
import { MAX_PAYLOAD_CHARS } from "../encoding/attestation";
import { IDENTITY_TREE_DEPTH } from "../encoding/identity";

/** One instance of a circuit. Its main component is generated from this row. */
export interface CircuitRow {
  /** Relative to `circuits/`. */
  file: string;
  template: string;
  /** In the template's order. */
  parameters: Record<string, number>;
  publicInputs: string[];
  /** `O2` removes linear constraints, and takes too long for a large circuit. */
  optimization: "O1" | "O2";
}

export type { RegisterCircuitName };
export type CircuitName = RegisterCircuitName | "disclose" | "attestation";

/** SHA-256 pads a message with nine bytes or more. */
export const AADHAAR_BLOCKS = Math.ceil((MAX_AADHAAR_SIGNED_BYTES + 9) / 64);

const REGISTER_INPUTS = ["documentType", "date"];

function chipCircuit({ keyBits, scheme, securityObjectBlocks, attributeBlocks }: ChipVariant): CircuitRow {
  return {
    file: "register-chip.circom",
    template: "RegisterChip",
    parameters: { keyBits, isPss: Number(scheme === "rsa-pss"), securityObjectBlocks, attributeBlocks },
    publicInputs: REGISTER_INPUTS,
    optimization: "O1",
  };
}

const chipCircuits = Object.fromEntries(CHIP_VARIANTS.map((variant) => [variant.circuit, chipCircuit(variant)]));

export const CIRCUITS: Record<CircuitName, CircuitRow> = {
  disclose: {
    file: "disclose.circom",
    template: "Disclose",
    parameters: { treeDepth: IDENTITY_TREE_DEPTH },
    publicInputs: ["scope", "context"],
    optimization: "O2",
  },
  registerKyc: {
    file: "register-kyc.circom",
    template: "RegisterKyc",
    parameters: {},
    publicInputs: REGISTER_INPUTS,
    optimization: "O2",
  },
  registerAadhaar: {
    file: "register-aadhaar.circom",
    template: "RegisterAadhaar",
    parameters: { blocks: AADHAAR_BLOCKS },
    publicInputs: REGISTER_INPUTS,
    optimization: "O1",
  },
  attestation: {
    file: "attestation.circom",
    template: "Attestation",
    parameters: { payloadChars: MAX_PAYLOAD_CHARS },
    publicInputs: [],
    optimization: "O1",
  },
  ...(chipCircuits as Record<ChipCircuitName, CircuitRow>),
};
