// The browser's half of each WebAuthn ceremony.
import {
  browserSupportsWebAuthn,
  startAuthentication,
  startRegistration,
  type PublicKeyCredentialCreationOptionsJSON as CreationOptions,
  type PublicKeyCredentialRequestOptionsJSON as RequestOptions,
} from "@simplewebauthn/browser";
import { InputError } from "../shared/errors";
import { call, change, hasCode } from "./api";
import type { User } from "./types";

/** By the name of the browser's error. */
const CAUSES: Record<string, string | undefined> = {
  NotAllowedError: "No passkey was used: the request was cancelled, or took too long.",
  InvalidStateError: "This device has a passkey for your namespace already. Choose another device or a security key.",
  ConstraintError: "This device cannot keep a passkey behind a PIN, a fingerprint or a face.",
  SecurityError: "Passkeys work only at the service’s public address, which must be a host name.",
};

async function askDevice<Credential>(ask: () => Promise<Credential>): Promise<Credential> {
  if (!browserSupportsWebAuthn()) throw new InputError("Passkeys need a current browser, and HTTPS or localhost.");
  return ask().catch((error: unknown) => {
    throw new InputError(CAUSES[(error as Error).name] ?? "The device could not use a passkey.");
  });
}

async function makePasskey(optionsPath: string): Promise<object> {
  const optionsJSON = await call<CreationOptions>("GET", optionsPath);
  return askDevice(() => startRegistration({ optionsJSON }));
}

export async function signUp(newcomer: { email: string; namespace: string }): Promise<User> {
  const credential = await makePasskey(`/auth/signup/options?${new URLSearchParams(newcomer)}`);
  return (await call<{ user: User }>("POST", "/auth/signup", { ...newcomer, credential })).user;
}

/** With `user`, the browser offers only that owner's passkeys. */
export async function signIn(user?: User): Promise<User> {
  const allowCredentials = user?.passkeys.map(({ id }) => ({ id, type: "public-key" as const }));
  const optionsJSON = { ...(await call<RequestOptions>("GET", "/auth/login/options")), allowCredentials };
  const credential = await askDevice(() => startAuthentication({ optionsJSON }));
  return (await call<{ user: User }>("POST", "/auth/login", { credential })).user;
}

async function afterRecentSignIn(user: User, work: () => Promise<unknown>): Promise<void> {
  try {
    await work();
  } catch (error) {
    if (!hasCode(error, "SIGN_IN_AGAIN")) throw error;
    await signIn(user);
    await work();
  }
}

export const addPasskey = (user: User, name: string): Promise<void> =>
  afterRecentSignIn(user, async () => {
    await change("POST", "/auth/passkeys", { name, credential: await makePasskey("/auth/passkeys/options") });
  });

/** A sign-in for this is made with another passkey, so that the new session outlives the removal. */
export const removePasskey = (user: User, id: string): Promise<void> =>
  afterRecentSignIn({ ...user, passkeys: user.passkeys.filter((passkey) => passkey.id !== id) }, () =>
    change("DELETE", `/auth/passkeys/${id}`),
  );
