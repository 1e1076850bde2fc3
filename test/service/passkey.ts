// An authenticator and its browser in software, written from the WebAuthn specification.
import { isoCBOR } from "@simplewebauthn/server/helpers";
import { createHash, generateKeyPairSync, randomBytes, sign } from "node:crypto";

const [PRESENT, VERIFIED, HAS_KEY] = [0x01, 0x04, 0x40];

const sha256 = (data: Uint8Array | string) => createHash("sha256").update(data).digest();
const text = (bytes: Uint8Array) => Buffer.from(bytes).toString("base64url");
const cbor = (entries: [string | number, unknown][]) => isoCBOR.encode(new Map(entries) as never);

/** Ways in which an answer can differ from that of a sound browser on the right page. */
export interface Quirks {
  origin?: string;
  rpId?: string;
  unverified?: boolean;
  counter?: number;
  /** Only when a passkey is made. */
  attestation?: { format: string; statement: (signature: Uint8Array) => [string, unknown][] };
}

export class Passkey {
  readonly #keys = generateKeyPairSync("ec", { namedCurve: "P-256" });
  #userHandle?: string;

  constructor(
    readonly origin: string,
    readonly id = text(randomBytes(16)),
  ) {}

  #answer(type: string, challenge: string, quirks: Quirks, attested = Buffer.alloc(0)) {
    const { origin = this.origin, rpId = new URL(this.origin).hostname, unverified, counter = 0 } = quirks;
    const head = Buffer.alloc(5);
    head.writeUInt8(PRESENT | (unverified ? 0 : VERIFIED) | (attested.length > 0 ? HAS_KEY : 0));
    head.writeUInt32BE(counter, 1);
    const data = Buffer.concat([sha256(rpId), head, attested]);
    const client = Buffer.from(JSON.stringify({ type, challenge, origin, crossOrigin: false }));
    const signature = sign("sha256", Buffer.concat([data, sha256(client)]), this.#keys.privateKey);
    return { data, clientDataJSON: text(client), signature };
  }

  #credential<Response>(response: Response) {
    return { id: this.id, rawId: this.id, type: "public-key", clientExtensionResults: {}, response };
  }

  /** Answers the options of a sign-up, or of a further passkey. */
  create(options: { challenge: string; user: { id: string } }, quirks: Quirks = {}) {
    this.#userHandle = options.user.id;
    const { x, y } = this.#keys.publicKey.export({ format: "jwk" });
    const point = [x!, y!].map((half) => new Uint8Array(Buffer.from(half, "base64url")));
    // prettier-ignore
    const publicKey = cbor([[1, 2], [3, -7], [-1, 1], [-2, point[0]], [-3, point[1]]]);
    const id = Buffer.from(this.id, "base64url");
    const attested = Buffer.concat([Buffer.alloc(16), Buffer.from([id.length >> 8, id.length]), id, publicKey]);
    const { data, clientDataJSON, signature } = this.#answer("webauthn.create", options.challenge, quirks, attested);
    const attestationObject = cbor([
      ["fmt", quirks.attestation?.format ?? "none"],
      ["attStmt", new Map(quirks.attestation?.statement(new Uint8Array(signature)))],
      ["authData", new Uint8Array(data)],
    ]);
    return this.#credential({ clientDataJSON, attestationObject: text(attestationObject), transports: ["internal"] });
  }

  /** Answers the options of a sign-in. */
  get(options: { challenge: string }, quirks: Quirks = {}) {
    const { data, clientDataJSON, signature } = this.#answer("webauthn.get", options.challenge, quirks);
    const response = { clientDataJSON, authenticatorData: text(data), signature: text(signature) };
    return this.#credential({ ...response, userHandle: this.#userHandle });
  }
}
