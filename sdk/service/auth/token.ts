// The owner's JWT. It only names a session: whether that still holds is for the database to say.
import { errors, jwtVerify, SignJWT } from "jose";

const [ALGORITHM, ISSUER, AUDIENCE] = ["HS256", "sigilum-api", "sigilum-dashboard"];

interface TokenClaims {
  owner: { id: string; email: string; namespace: string };
  sessionId: string;
  issuedAt: Date;
  expiresAt: Date;
}

export function signToken(key: Uint8Array, { owner, sessionId, issuedAt, expiresAt }: TokenClaims): Promise<string> {
  return new SignJWT({ email: owner.email, namespace: owner.namespace })
    .setProtectedHeader({ alg: ALGORITHM, typ: "JWT" })
    .setIssuer(ISSUER)
    .setAudience(AUDIENCE)
    .setSubject(owner.id)
    .setJti(sessionId)
    .setIssuedAt(issuedAt)
    .setExpirationTime(expiresAt)
    .sign(key);
}

export type TokenReading = { sessionId: string } | { fault: "expired" | "invalid" };

export async function readToken(key: Uint8Array, token: string, now: Date): Promise<TokenReading> {
  try {
    const options = { algorithms: [ALGORITHM], issuer: ISSUER, audience: AUDIENCE, requiredClaims: ["exp"] };
    const { jti } = (await jwtVerify(token, key, { ...options, currentDate: now })).payload;
    return typeof jti === "string" ? { sessionId: jti } : { fault: "invalid" };
  } catch (error) {
    return { fault: error instanceof errors.JWTExpired ? "expired" : "invalid" };
  }
}
