// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {AgentRegistry} from "../agents/AgentRegistry.sol";

/// @title The agent registry's next version, for tests that span an upgrade
contract NextAgentRegistry is AgentRegistry {
    // solhint-disable-next-line no-empty-blocks
    function initializeNext() external reinitializer(2) onlyRole(SECURITY_ROLE) {}
}
