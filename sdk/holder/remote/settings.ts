import type { Hex } from "viem";
import * as z from "zod";
import { GOOGLE_ROOT_KEY_HASH } from "../../attestation/chain";
import { LOCAL_CHAIN_IDS } from "../../local/provider";
import { ChannelError } from "./errors";

/** Which prover a wallet uses, and what it must attest. It is plain JSON. */
export interface RemoteProverSettings {
  /** A `wss:` or `ws:` address. The channel has its own encryption, and does not rest on TLS. */
  url: string;
  attestation: {
    /** Google's by default. Any other root is a stand-in, for a local chain only. */
    rootKeyHash?: Hex;
    /** The digests of the images that may see a document. */
    images: readonly Hex[];
  };
}

const digest = z.custom<Hex>(
  (value) => typeof value === "string" && /^0x[\da-f]{64}$/i.test(value),
  "must be 64 hex digits after 0x",
);

/** WebSocket refuses an address with a fragment. */
const isSocketUrl = (text: string): boolean => /^wss?:\/\/[^#]+$/i.test(text) && URL.canParse(text);

export const remoteProverSettingsSchema = z.object({
  url: z.string().refine(isSocketUrl, "must be a wss: or ws: address"),
  attestation: z.strictObject({
    rootKeyHash: digest.optional(),
    images: z.array(digest).min(1, "must name an image"),
  }),
});

/** Anyone can sign under the test root, and a root's name proves nothing, so a real chain takes Google's key alone. */
export const isRootAllowed = (rootKeyHash: Hex, chainId: number): boolean =>
  rootKeyHash.toLowerCase() === GOOGLE_ROOT_KEY_HASH || LOCAL_CHAIN_IDS.includes(chainId);

export function checkSettings(settings: RemoteProverSettings & { chainId: number }): void {
  const { error } = remoteProverSettingsSchema.extend({ chainId: z.int().positive() }).safeParse(settings);
  const [issue] = error?.issues ?? [];
  if (issue) {
    throw new ChannelError("INVALID_SETTINGS", `The prover's "${issue.path.join(".")}" is wrong: ${issue.message}.`);
  }
  const { attestation, chainId } = settings;
  if (!isRootAllowed(attestation.rootKeyHash ?? GOOGLE_ROOT_KEY_HASH, chainId)) {
    throw new ChannelError(
      "INVALID_SETTINGS",
      `An attestation root other than Google's is a stand-in, which serves a local chain only, not chain ${chainId}.`,
    );
  }
}
