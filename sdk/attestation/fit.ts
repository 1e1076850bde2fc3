import { keyBitsOf } from "../documents/certificate";
import { MAX_PAYLOAD_CHARS } from "../encoding/attestation";
import { AttestationError } from "./errors";
import type { Token } from "./token";
import { claimReader, workloadChecks, type Check } from "./workload";

function unfit(fault: string): never {
  throw new AttestationError("TOKEN_UNFIT", `The attestation circuit refuses this token: ${fault}.`);
}

/** Throws, naming the cause, where the attestation circuit would find no witness for an authentic token. */
export function assertFitsCircuit({ signedText, payload, certificates }: Token): void {
  const claim = claimReader(payload, unfit);
  const payloadChars = signedText.length - signedText.indexOf(".") - 1;
  const key = certificates[0]?.key;

  const checks: Check[] = [
    ...workloadChecks(claim),
    [/^\[?"[\da-f]{64}"/.test(claim(1, "eat_nonce")), "its first nonce is not 64 lower-case hex digits"],
    [/^\d{10}[,}]/.test(claim(1, "iat")), "its issue time does not have ten digits"],
    [
      payloadChars <= MAX_PAYLOAD_CHARS,
      `its payload, which repeats the image's name, arguments and environment, has ${payloadChars} characters, over ${MAX_PAYLOAD_CHARS}`,
    ],
    [
      key?.type === "rsa" && keyBitsOf(key) === 2048 && key.exponent === 65537,
      "its key is not RSA-2048 with exponent 65537",
    ],
  ];
  const broken = checks.find(([holds]) => !holds);
  if (broken) unfit(broken[1]);
}
