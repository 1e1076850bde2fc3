export const SCHEME_NAMES = ["web-bot-auth", "sigilum", "self", "supelock"] as const;
export const COUNTS = ["chainId", "cacheSeconds", "maxBodyBytes", "upstreamTimeout"] as const;

export type SchemeName = (typeof SCHEME_NAMES)[number];

/** The flags, checked. Numbers stay text, and what is absent takes the default of the part that it is for. */
export interface GatewayFlags extends Partial<Record<(typeof COUNTS)[number], string>> {
  policy?: string;
  upstream: string;
  port: string;
  host: string;
  origin?: string[];
  trustProxy?: string[];
  watch: boolean;
  scheme?: SchemeName[];
  botKeys?: string;
  botDirectory?: string[];
  botCoverage?: "request" | "authority";
  supelockKeys?: string;
  supelockRegistry?: string;
  agentRegistry?: string;
  rpc?: string;
  approvals?: string;
  service?: string;
  namespace?: string[];
  requestApprovals?: true;
  redis?: string;
  redisPrefix?: string;
  metricsPort?: string;
  metricsHost?: string;
  rateLimitWebhook?: string;
}

export function hasKeys(name: SchemeName, flags: GatewayFlags): boolean {
  if (name === "web-bot-auth") return (flags.botKeys ?? flags.botDirectory) !== undefined;
  if (name === "supelock") return (flags.supelockKeys ?? flags.supelockRegistry) !== undefined;
  return true;
}

/** Supelock's default registry is used only on request: whoever has that port could sign as any actor. */
export const chosenSchemes = (flags: GatewayFlags): SchemeName[] =>
  SCHEME_NAMES.filter((name) => flags.scheme?.includes(name) ?? hasKeys(name, flags));

export const isLoopback = (host: string): boolean => ["127.0.0.1", "::1", "localhost"].includes(host);

export const numberOf = (text: string | undefined, unit = 1): number | undefined =>
  text === undefined ? undefined : Number(text) * unit;
