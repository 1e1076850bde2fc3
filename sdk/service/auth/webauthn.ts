// The two ceremonies of WebAuthn. The relying party is the configured origin's host.
import {
  generateAuthenticationOptions,
  generateRegistrationOptions,
  verifyAuthenticationResponse,
  verifyRegistrationResponse,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
} from "@simplewebauthn/server";
import { decodeAttestationObject, decodeClientDataJSON } from "@simplewebauthn/server/helpers";
import { printable } from "../../encoding/errors";
import type { Parts } from "../context";
import { ApiError, invalid } from "../errors";
import { CHALLENGE_MS, keepChallenge, spendChallenge, type Ceremony } from "./challenges";
import type { NewCredential, UsedCredential } from "./shapes";

/** ES256, EdDSA and RS256. */
const ALGORITHMS = [-7, -8, -257];
const LOGIN: Ceremony = { purpose: "login", subject: "" };

/** What is kept of a passkey to know it again. */
export interface Enrolled {
  id: string;
  publicKey: Uint8Array;
  counter: number;
  transports: string[];
  deviceType: string;
  backedUp: boolean;
}

const relyingParty = ({ origin }: Parts): string => new URL(origin).hostname;

export const notAccepted = (reason: string): ApiError =>
  new ApiError(401, "VERIFICATION_FAILED", `The passkey was not accepted: ${reason.replace(/\.$/, "")}.`);

/** The library tells why it refuses by throwing. */
async function judged<Result extends { verified: boolean }>(
  verify: () => Promise<Result>,
): Promise<Result & { verified: true }> {
  const result = await verify().catch((error: unknown) => {
    throw notAccepted(printable(error instanceof Error ? error.message : "it is malformed", 200));
  });
  if (!result.verified) throw notAccepted("its signature is wrong");
  return result as Result & { verified: true };
}

function decoded<Value>(field: string, decode: () => Value): Value {
  try {
    return decode();
  } catch {
    throw invalid([{ field: `credential.response.${field}`, message: "it is malformed" }]);
  }
}

/** Spends the challenge that an answer is for, whether or not the answer then holds. */
async function expectations(
  parts: Parts,
  { response }: NewCredential | UsedCredential,
  ceremony: Ceremony,
): Promise<{ expectedChallenge: string; expectedOrigin: string; expectedRPID: string }> {
  const challenge = decoded("clientDataJSON", () => printable(decodeClientDataJSON(response.clientDataJSON).challenge));
  await spendChallenge(parts, challenge, ceremony);
  return { expectedChallenge: challenge, expectedOrigin: parts.origin, expectedRPID: relyingParty(parts) };
}

/**
 * No attestation is asked for, so a browser sends none, or one signed by the passkey itself. Certificates are refused
 * unread, since the library could fetch the revocation lists that they name.
 */
function refuseCertificates({ response }: NewCredential): void {
  const isPlain = decoded("attestationObject", () => {
    const attestation = decodeAttestationObject(new Uint8Array(Buffer.from(response.attestationObject, "base64url")));
    return ["none", "packed"].includes(attestation.get("fmt")) && attestation.get("attStmt").get("x5c") === undefined;
  });
  if (!isPlain) throw notAccepted("it brings an attestation, and none was asked for");
}

interface Enrolment {
  ceremony: Ceremony;
  namespace: string;
  /** The owner's passkeys so far. An authenticator that holds one declines to make another. */
  existing?: readonly Pick<Enrolled, "id">[];
}

export async function startEnrolment(
  parts: Parts,
  { ceremony, namespace, existing = [] }: Enrolment,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  // The user handle is random each time, so no attempt can overwrite a passkey that a device already has.
  const options = await generateRegistrationOptions({
    rpName: "passroot",
    rpID: relyingParty(parts),
    userName: namespace,
    userDisplayName: namespace,
    timeout: CHALLENGE_MS,
    attestationType: "none",
    excludeCredentials: existing.map(({ id }) => ({ id })),
    // A sign-in names no account, and the passkey is its only factor.
    authenticatorSelection: { residentKey: "required", userVerification: "required" },
    supportedAlgorithmIDs: ALGORITHMS,
  });
  await keepChallenge(parts, options.challenge, ceremony);
  return options;
}

export async function finishEnrolment(parts: Parts, ceremony: Ceremony, credential: NewCredential): Promise<Enrolled> {
  const expected = await expectations(parts, credential, ceremony);
  refuseCertificates(credential);
  const { transports, ...response } = credential.response;
  const { registrationInfo: made } = await judged(() =>
    verifyRegistrationResponse({
      ...expected,
      response: { ...credential, response, clientExtensionResults: {} },
      supportedAlgorithmIDs: ALGORITHMS,
      requireUserVerification: true,
    }),
  );
  if (made.credential.id !== credential.id) throw notAccepted("it has two different ids");
  return { ...made.credential, transports, deviceType: made.credentialDeviceType, backedUp: made.credentialBackedUp };
}

export async function startLogin(parts: Parts): Promise<PublicKeyCredentialRequestOptionsJSON> {
  const rpID = relyingParty(parts);
  const options = await generateAuthenticationOptions({ rpID, timeout: CHALLENGE_MS, userVerification: "required" });
  await keepChallenge(parts, options.challenge, LOGIN);
  return options;
}

/** Gives the passkey with the counter and the backup state that it now has. */
export async function finishLogin<Known extends Enrolled>(
  parts: Parts,
  credential: UsedCredential,
  known: Known | undefined,
): Promise<Known> {
  const expected = await expectations(parts, credential, LOGIN);
  if (!known) throw notAccepted("it belongs to no namespace here");
  const { authenticationInfo: used } = await judged(() =>
    verifyAuthenticationResponse({
      ...expected,
      response: { ...credential, clientExtensionResults: {} },
      credential: { id: known.id, publicKey: new Uint8Array(known.publicKey), counter: known.counter },
      requireUserVerification: true,
    }),
  );
  return { ...known, counter: used.newCounter, backedUp: used.credentialBackedUp };
}
