import type { Scheme } from "../../agents/pipeline/scheme";
import { selfAgentId } from "../../agents/self/scheme";
import { sigilum } from "../../agents/sigilum/scheme";
import { webBotAuth } from "../../agents/signatures/web-bot-auth/scheme";
import { supelock } from "../../agents/supelock/scheme";
import { chosenSchemes, numberOf, type GatewayFlags, type SchemeName } from "./flags";

export function schemesOf(flags: GatewayFlags): Scheme[] {
  const cacheMs = numberOf(flags.cacheSeconds, 1000);
  const makers: Record<SchemeName, () => Scheme> = {
    "web-bot-auth": () =>
      webBotAuth({ keysFile: flags.botKeys, directories: flags.botDirectory, coverage: flags.botCoverage, cacheMs }),
    sigilum: () => sigilum(),
    self: () => selfAgentId(),
    supelock: () => supelock({ keysFile: flags.supelockKeys, registryUrl: flags.supelockRegistry, cacheMs }),
  };
  return chosenSchemes(flags).map((name) => makers[name]());
}
