import type { Scheme } from "../../agents/pipeline/scheme";
import { selfAgentId } from "../../agents/self/scheme";
import type { GatewayFlags } from "./flags";

export function schemesOf({ scheme }: GatewayFlags): Scheme[] {
  return [selfAgentId()].filter(({ name }) => scheme?.some((chosen) => chosen === name) ?? true);
}
