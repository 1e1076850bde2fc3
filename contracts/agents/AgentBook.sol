// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

/// @dev An agent exists while it has an owner. It holds nothing of unbounded size, so deleting one is always affordable.
struct Agent {
    bytes32 key;
    uint256 nullifier;
    address owner;
    uint40 registeredAt;
    uint40 provenAt;
    uint8 documentType;
    uint8 olderThan;
    address wallet;
    uint40 expiresAt;
    bool sanctionsChecked;
    bytes3 nationality;
    bytes3 issuer;
    address guardian;
}

/// @param nonces They outlive their agents, so that no consent counts twice.
/// @param recent Each human's fresh agents, and those that have expired since that human's last proof.
struct AgentBook {
    address hub;
    uint16 documentTypes;
    uint8 maxAgentsPerHuman;
    uint32 proofLifetime;
    uint32 sanctionsLifetime;
    uint256 lastId;
    mapping(uint256 agentId => Agent) agents;
    mapping(bytes32 agentKey => uint256) ids;
    mapping(bytes32 agentKey => uint256) nonces;
    mapping(address owner => uint256) balances;
    mapping(uint256 nullifier => uint256[]) recent;
}

/// @dev False for an unknown agent too.
function isFresh(Agent storage agent) view returns (bool) {
    return block.timestamp < agent.expiresAt;
}

using {isFresh} for Agent global;
