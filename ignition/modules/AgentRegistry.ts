import { agentRegistryModule } from "../agent-registry";

/** An agent registry, on a hub that is already deployed. */
export default agentRegistryModule;
