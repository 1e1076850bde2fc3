import { PassrootError } from "../../encoding/errors";

/** A key or a consent that the agent registry could never accept. Its own refusals are `RevertError`s. */
export class AgentRegistryError extends PassrootError<
  "INVALID_AGENT_KEY" | "INVALID_CONSENT" | "AGENT_POLICY_NOT_STORED"
> {}
