// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

/// @notice What was proven of an agent's human. The name, number and dates are always empty, and so is `gender`.
/// @param issuingState Three letters if the human chose to reveal it, as with `nationality`; otherwise empty.
/// @param olderThan The proven least age: 0, 18 or 21.
/// @param ofac All true if the human was on no sanctions list, and that check still counts.
struct AgentCredentials {
    string issuingState;
    string[] name;
    string idNumber;
    string nationality;
    string dateOfBirth;
    string gender;
    string expiryDate;
    uint256 olderThan;
    bool[3] ofac;
}

/// @title What Self Agent ID's clients read about the human behind an agent
/// @notice An agent is fresh until its proof expires. For an unknown agent, every function gives zero or false.
interface IHumanProofs {
    /// @notice Whether the agent with this key is fresh.
    function isVerifiedAgent(bytes32 agentKey) external view returns (bool);

    /// @notice Whether the agent is fresh.
    function isProofFresh(uint256 agentId) external view returns (bool);

    /// @notice The same as `isProofFresh`, so that a client which asks only this does not let an expired agent in.
    function hasHumanProof(uint256 agentId) external view returns (bool);

    /// @notice Whether both agents are fresh, with one human behind them.
    function sameHuman(uint256 agentIdA, uint256 agentIdB) external view returns (bool);

    /// @param agentKey An address padded to 32 bytes, or an Ed25519 public key.
    function getAgentId(bytes32 agentKey) external view returns (uint256);

    function agentRegisteredAt(uint256 agentId) external view returns (uint256);

    /// @notice The first second in which the agent is not fresh.
    function proofExpiresAt(uint256 agentId) external view returns (uint256);

    function getHumanNullifier(uint256 agentId) external view returns (uint256);

    /// @notice The human's fresh agents, in no order.
    function getAgentsForNullifier(uint256 nullifier) external view returns (uint256[] memory);

    /// @notice How many fresh agents the human has.
    function getAgentCountForHuman(uint256 nullifier) external view returns (uint256);

    /// @notice Empty unless the agent is fresh.
    function getAgentCredentials(uint256 agentId) external view returns (AgentCredentials memory);

    /// @notice The registry, which is its own and only provider.
    function selfProofProvider() external view returns (address);

    function getProofProvider(uint256 agentId) external view returns (address);

    function isApprovedProvider(address provider) external view returns (bool);

    function providerName() external view returns (string memory);

    /// @notice That of the weakest document which the registry takes: 100 for a chip, 80 for KYC, 60 for Aadhaar.
    function verificationStrength() external view returns (uint8);
}
