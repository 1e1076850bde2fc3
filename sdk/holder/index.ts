export { describePolicy } from "../encoding/policy-description";
export type { ProvingFlow, ProvingSnapshot, ProvingState, Review } from "./machine/snapshot";
export type { DeviceProver, HolderNetwork, RemoteProver } from "./ports";
