import { runServer } from "./server-command";

export const runGateway = (flags: string[], env: Record<string, string> = {}) =>
  runServer<{ origins: string[]; schemes: string[]; store: string; metricsUrl: string | null }>("gateway", flags, env);
