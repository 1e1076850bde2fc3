export type { Human, HumanSource } from "./pipeline/human";
export type { AgentKey, Authenticated, Refusal, Scheme, SignedRequest } from "./pipeline/scheme";
export type { LimitStore, NonceStore } from "./stores/types";
