// What the authorization service and its clients agree on.
import { createHmac } from "node:crypto";

export const SIGNATURE_HEADER = "x-sigilum-signature";

export const webhookSignature = (secret: string, body: string | Uint8Array): string =>
  `sha256=${createHmac("sha256", secret).update(body).digest("hex")}`;

/** The most approved claims that one page holds. */
export const LARGEST_PAGE = 2000;
