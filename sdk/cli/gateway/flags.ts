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
  agentRegistry?: string;
  rpc?: string;
  redis?: string;
  redisPrefix?: string;
  metricsPort?: string;
  metricsHost?: string;
  rateLimitWebhook?: string;
}

export const isLoopback = (host: string): boolean => ["127.0.0.1", "::1", "localhost"].includes(host);

export const numberOf = (text: string | undefined, unit = 1): number | undefined =>
  text === undefined ? undefined : Number(text) * unit;
