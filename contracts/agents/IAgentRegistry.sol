// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

/// @param maxAgentsPerHuman How many fresh agents one human may have: 1 to 64.
/// @param proofLifetime The most seconds that a proof lasts: an hour to 365 days. A change spares earlier proofs.
/// @param sanctionsLifetime The seconds that a proof's sanctions check counts for: an hour to `proofLifetime`. A change
/// applies to earlier proofs too.
struct AgentSettings {
    uint8 maxAgentsPerHuman;
    uint32 proofLifetime;
    uint32 sanctionsLifetime;
}

/// @notice All that a verifier needs of an agent. Every field is zero for an unknown key.
/// @param provenAt When the latest proof was accepted.
/// @param agentCount How many fresh agents the human has.
/// @param sanctionsClearUntil The first second in which the sanctions check no longer counts; 0 if there was none.
struct AgentStanding {
    uint256 agentId;
    address owner;
    bool fresh;
    uint40 expiresAt;
    uint40 provenAt;
    uint40 registeredAt;
    address provider;
    uint256 nullifier;
    uint8 agentCount;
    uint8 documentType;
    uint8 olderThan;
    bool sanctionsClear;
    uint40 sanctionsClearUntil;
    bytes3 nationality;
    bytes3 issuer;
}

/// @title Registers agents that a human stands behind
/// @notice A proof sent to `verifySelfProof` registers, renews or revokes an agent, as its user data says: see
/// `AgentRequests`. Anyone may send it. It takes effect once.
interface IAgentRegistry {
    /// @notice An agent was registered or renewed.
    event HumanProofAccepted(
        uint256 indexed agentId,
        bytes32 indexed agentKey,
        uint256 indexed nullifier,
        uint256 expiresAt
    );
    event AgentDeregistered(uint256 indexed agentId, bytes32 indexed agentKey);
    event GuardianSet(uint256 indexed agentId, address indexed guardian);
    event AgentSettingsSet(AgentSettings settings);

    /// @notice The user data is not a request of the kind that this function takes.
    error MalformedAgentRequest();
    /// @notice The policy is not one of 0 to 5.
    error AgentPolicyUnknown(uint8 policy);
    /// @notice The registry takes no document with an expiry date (`validUntil` is a day), or none without (it is 0).
    error DocumentsNotAccepted(uint32 validUntil);
    /// @notice The mask names no document type, or an unknown one.
    error InvalidDocumentTypes(uint16 documentTypes);
    /// @notice The proof reveals more than the issuer and the nationality, which the chain would keep for ever.
    error PersonalDataRevealed();
    /// @notice The day until which the document was shown to be valid is over.
    error ValidityOver(uint32 validUntil);
    error ConsentExpired(uint256 deadline);
    /// @notice The consent was used, or the agent has been renewed or deregistered since it was signed.
    error ConsentNonceMismatch(uint256 signed, uint256 expected);
    /// @notice The agent's key did not sign this consent.
    error InvalidAgentConsent(bytes32 agentKey);
    /// @notice The proof's user, who would own the token, did not sign this consent.
    error InvalidOwnerConsent(address owner);
    /// @notice The proof is by another human than the consent names, or than stands behind the agent.
    error AnotherHuman(uint256 proven, uint256 expected);
    /// @notice A renewal names another owner than the agent has.
    error AnotherOwner(address named, address owner);
    error TooManyAgents(uint256 nullifier, uint256 limit);
    error ProviderNotApproved(address provider);

    /// @notice Does what `verifySelfProof` does with a consent, and sets the URI unless it is empty. No proof covers the
    /// URI, so only the owner may send one.
    /// @param proof The `proofPayload` of `verifySelfProof`.
    /// @param providerData Its `userContextData`.
    function registerWithHumanProof(
        string calldata agentURI,
        address proofProvider,
        bytes calldata proof,
        bytes calldata providerData
    ) external returns (uint256 agentId);

    /// @notice Does what `verifySelfProof` does with a revocation of this agent.
    function revokeHumanProof(
        uint256 agentId,
        address proofProvider,
        bytes calldata proof,
        bytes calldata providerData
    ) external;

    /// @notice Does what `verifySelfProof` does with a consent: simulate it to check one and change nothing. It reverts
    /// with the cause, and so never gives false.
    function verifyHumanProof(
        bytes calldata proof,
        bytes calldata data
    ) external returns (bool verified, uint256 nullifier);

    /// @notice Burns the agent's token. For its owner, and for the agent's own address.
    function selfDeregister(uint256 agentId) external;

    /// @notice Names one account that may deregister the agent and do nothing else; zero names none. For the owner.
    function setGuardian(uint256 agentId, address guardian) external;

    /// @notice Burns the agent's token. For its guardian.
    function guardianRevoke(uint256 agentId) external;

    /// @notice Has the hub store the policy of a consent, which a holder must read there before proving. For anyone.
    function storePolicy(uint8 policy, uint32 validUntil) external returns (bytes32 policyId);

    /// @notice Needs `SECURITY_ROLE`.
    function setAgentSettings(AgentSettings calldata settings) external;

    function agentSettings() external view returns (AgentSettings memory);

    /// @notice Whether the hub has the policy of a consent.
    function isPolicyStored(uint8 policy, uint32 validUntil) external view returns (bool);

    /// @notice The nonce that the next consent of this key must carry.
    function consentNonce(bytes32 agentKey) external view returns (uint256);

    function getAgentStanding(bytes32 agentKey) external view returns (AgentStanding memory);

    /// @notice Zero for an unknown agent.
    function getAgentKey(uint256 agentId) external view returns (bytes32);

    function getGuardian(uint256 agentId) external view returns (address);

    function hub() external view returns (address);

    /// @notice Bit n is set if the registry takes the document type n. It never changes.
    function documentTypes() external view returns (uint16);
}
