// A web wallet's `config.json`: the deployments that it trusts. No request can add to them.
import { isAddress, type Address } from "viem";
import * as z from "zod";
import { GOOGLE_ROOT_KEY_HASH } from "../../attestation/chain";
import { DOCUMENT_TYPE_NAMES } from "../../encoding/document-type";
import { PassrootError, printable } from "../../encoding/errors";
import { LOCAL_CHAIN_IDS } from "../../local/provider";
import { decodeText, UNDECODED } from "../../sanctions/decode-text";
import { download } from "../../sanctions/http";
import { isRootAllowed, remoteProverSettingsSchema } from "../remote/settings";
import { parseSecureAddress, SECURE_ADDRESS } from "../requests/address";

export class WalletConfigError extends PassrootError<"INVALID_WALLET_CONFIG" | "TEST_PEOPLE_UNAVAILABLE"> {}

export const MAX_CONFIG_BYTES = 262_144;

const url = z.string().refine((text) => parseSecureAddress(text) !== undefined, `must be ${SECURE_ADDRESS}`);

const networkSchema = z
  .strictObject({
    chainId: z.int().positive(),
    name: z.string().min(1).max(64),
    rpcUrl: url,
    hub: z.custom<Address>((value) => typeof value === "string" && isAddress(value), "must be an address"),
    keysUrl: url,
    treesUrl: url.optional(),
    trustUrl: url.optional(),
    snapshotUrls: z.partialRecord(z.enum(DOCUMENT_TYPE_NAMES), url).optional(),
    /** The certificates that sign Aadhaar codes. They only say which key to name: the registry decides what it trusts. */
    aadhaarCertificates: z.array(z.string().includes("-----BEGIN CERTIFICATE-----", "must be PEM text")).optional(),
    prover: remoteProverSettingsSchema.strict().optional(),
    testPeopleUrl: url.optional(),
  })
  .refine(({ chainId, testPeopleUrl }) => testPeopleUrl === undefined || LOCAL_CHAIN_IDS.includes(chainId), {
    path: ["testPeopleUrl"],
    error: "is for a local chain only",
  })
  .refine(({ chainId, prover }) => isRootAllowed(prover?.attestation.rootKeyHash ?? GOOGLE_ROOT_KEY_HASH, chainId), {
    path: ["prover", "attestation", "rootKeyHash"],
    error: "must be Google's, except on a local chain",
  })
  .refine(({ prover }) => !prover || parseSecureAddress(prover.url.replace(/^ws/, "http")) !== undefined, {
    path: ["prover", "url"],
    error: "must be a wss URL, or a ws one on localhost, as a browser opens no other",
  });

const configSchema = z.strictObject({
  version: z.literal(1, "must be 1, the only one known"),
  networks: z
    .array(networkSchema)
    .min(1, "must name a network")
    .refine((all) => new Set(all.map(({ chainId }) => chainId)).size === all.length, "must name each chain once"),
});

export type WalletNetwork = z.infer<typeof networkSchema>;
export type WalletConfig = z.infer<typeof configSchema>;

function refuse(cause: string): never {
  throw new WalletConfigError("INVALID_WALLET_CONFIG", `The wallet's configuration ${cause}.`);
}

export function parseWalletConfig(text: string): WalletConfig {
  if (text.length > MAX_CONFIG_BYTES) refuse(`is longer than ${MAX_CONFIG_BYTES} characters`);
  if (text.includes(UNDECODED)) refuse("is not saved as UTF-8 or UTF-16");
  let json: unknown;
  try {
    json = JSON.parse(text.trim());
  } catch {
    refuse(text.trim() === "" ? "is empty" : "is not JSON, or is cut short");
  }
  const { data, error } = configSchema.safeParse(json);
  if (data) return data;
  const [{ path, message } = { path: [], message: "" }] = error.issues;
  refuse(`is wrong at "${printable(path.join("."))}": ${printable(message, 200)}`);
}

/** Reads the configuration beside the page. */
export async function loadWalletConfig(): Promise<WalletConfig> {
  const file = await download(new URL("config.json", document.baseURI), { maxBytes: MAX_CONFIG_BYTES });
  return "fault" in file ? refuse(`cannot be loaded: ${file.fault}`) : parseWalletConfig(decodeText(file));
}
