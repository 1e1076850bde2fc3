import { randomBytes } from "node:crypto";

/** Such as `cl_` and 24 hex digits. */
export const newId = (prefix: string): string => `${prefix}_${randomBytes(12).toString("hex")}`;
