// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {AccessControlEnumerableUpgradeable} from "@openzeppelin/contracts-upgradeable/access/extensions/AccessControlEnumerableUpgradeable.sol";
import {IERC721Metadata} from "@openzeppelin/contracts/token/ERC721/extensions/IERC721Metadata.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {IERC165} from "@openzeppelin/contracts/utils/introspection/IERC165.sol";
import {SelfVerificationRootUpgradeable} from "../abstract/SelfVerificationRootUpgradeable.sol";
import {Governed} from "../governance/Governed.sol";
import {Agent, AgentBook} from "./AgentBook.sol";
import {AgentPolicies} from "./AgentPolicies.sol";
import {AgentRequests} from "./AgentRequests.sol";
import {AgentToken} from "./AgentToken.sol";
import {AgentWriter} from "./AgentWriter.sol";
import {HumanProofs} from "./HumanProofs.sol";
import {IAgentIdentity} from "./IAgentIdentity.sol";
import {AgentSettings, AgentStanding, IAgentRegistry} from "./IAgentRegistry.sol";

/// @title The agent registry
/// @notice Short of an upgrade, no role can add, renew or remove an agent.
/// @custom:oz-upgrades-unsafe-allow external-library-linking
contract AgentRegistry is IAgentRegistry, AgentToken, HumanProofs, SelfVerificationRootUpgradeable, Governed {
    /// @dev An upgrade adds its fields here, after `book`, or at the end of `Agent`. `AgentBook` itself cannot grow.
    /// @custom:storage-location erc7201:passroot.storage.AgentRegistry
    struct RegistryStorage {
        AgentBook book;
    }

    bytes32 private constant REGISTRY_STORAGE = 0x1a55cf7ded82d0ccde6f16d42b9bdf055b95a22c9d830bade6bd253526449d00;

    /// @dev The chain id and the user come before the user's data.
    uint256 private constant USER_DATA_AT = 64;

    /// @notice Sets up the proxy, from its constructor. `admin` gets both roles.
    /// @param accepted Bit n lets the document type n in.
    function initialize(
        address admin,
        address hub_,
        uint16 accepted,
        AgentSettings calldata settings
    ) external initializer {
        __SelfVerificationRoot_init(hub_, "self-agent-id");
        __Roles_init(admin);
        if (scope() == 0) revert InvalidAddress(hub_);
        if (accepted == 0 || accepted & ~AgentPolicies.ALL_DOCUMENTS != 0) revert InvalidDocumentTypes(accepted);

        AgentBook storage book = _book();
        (book.hub, book.documentTypes) = (hub_, accepted);
        AgentWriter.setSettings(book, settings);
        AgentPolicies.storeForRevocation(book);
    }

    /// @inheritdoc IAgentRegistry
    function registerWithHumanProof(
        string calldata agentURI,
        address proofProvider,
        bytes calldata proof,
        bytes calldata providerData
    ) external returns (uint256 agentId) {
        if (!isApprovedProvider(proofProvider)) revert ProviderNotApproved(proofProvider);
        agentId = _submitConsent(proof, providerData);
        if (bytes(agentURI).length != 0) setAgentURI(agentId, agentURI);
    }

    /// @inheritdoc IAgentRegistry
    function revokeHumanProof(
        uint256 agentId,
        address proofProvider,
        bytes calldata proof,
        bytes calldata providerData
    ) external {
        if (!isApprovedProvider(proofProvider)) revert ProviderNotApproved(proofProvider);
        verifySelfProof(proof, providerData);
        if (AgentRequests.revokedId(providerData[USER_DATA_AT:]) != agentId) revert MalformedAgentRequest();
    }

    /// @inheritdoc IAgentRegistry
    function verifyHumanProof(
        bytes calldata proof,
        bytes calldata data
    ) external returns (bool verified, uint256 nullifier) {
        return (true, getHumanNullifier(_submitConsent(proof, data)));
    }

    /// @inheritdoc IAgentRegistry
    function selfDeregister(uint256 agentId) external {
        if (uint256(_existing(agentId).key) != uint160(msg.sender)) _ownedByCaller(agentId);
        AgentWriter.remove(_book(), agentId);
    }

    /// @inheritdoc IAgentRegistry
    function setGuardian(uint256 agentId, address guardian) external {
        _ownedByCaller(agentId).guardian = guardian;
        emit GuardianSet(agentId, guardian);
    }

    /// @inheritdoc IAgentRegistry
    function guardianRevoke(uint256 agentId) external {
        if (_existing(agentId).guardian != msg.sender) revert NotAllowedForAgent(agentId, msg.sender);
        AgentWriter.remove(_book(), agentId);
    }

    /// @inheritdoc IAgentRegistry
    function storePolicy(uint8 policy, uint32 validUntil) external returns (bytes32 policyId) {
        return AgentPolicies.store(_book(), policy, validUntil);
    }

    /// @inheritdoc IAgentRegistry
    function setAgentSettings(AgentSettings calldata settings) external onlyRole(SECURITY_ROLE) {
        AgentWriter.setSettings(_book(), settings);
    }

    /// @inheritdoc IAgentRegistry
    function agentSettings() external view returns (AgentSettings memory) {
        AgentBook storage book = _book();
        return AgentSettings(book.maxAgentsPerHuman, book.proofLifetime, book.sanctionsLifetime);
    }

    /// @inheritdoc IAgentRegistry
    function isPolicyStored(uint8 policy, uint32 validUntil) external view returns (bool) {
        return AgentPolicies.isStored(_book(), policy, validUntil);
    }

    /// @inheritdoc IAgentRegistry
    function consentNonce(bytes32 agentKey) external view returns (uint256) {
        return _book().nonces[agentKey];
    }

    /// @inheritdoc IAgentRegistry
    function getAgentStanding(bytes32 agentKey) external view returns (AgentStanding memory standing) {
        standing.agentId = _book().ids[agentKey];
        if (standing.agentId == 0) return standing;
        Agent storage agent = _book().agents[standing.agentId];
        standing.owner = agent.owner;
        standing.fresh = agent.isFresh();
        standing.expiresAt = agent.expiresAt;
        standing.provenAt = agent.provenAt;
        standing.registeredAt = agent.registeredAt;
        standing.provider = address(this);
        standing.nullifier = agent.nullifier;
        standing.agentCount = uint8(getAgentCountForHuman(agent.nullifier));
        standing.documentType = agent.documentType;
        standing.olderThan = agent.olderThan;
        standing.sanctionsClearUntil = _sanctionsClearUntil(agent);
        standing.sanctionsClear = block.timestamp < standing.sanctionsClearUntil;
        standing.nationality = agent.nationality;
        standing.issuer = agent.issuer;
    }

    /// @inheritdoc IAgentRegistry
    function getAgentKey(uint256 agentId) external view returns (bytes32) {
        return _book().agents[agentId].key;
    }

    /// @inheritdoc IAgentRegistry
    function getGuardian(uint256 agentId) external view returns (address) {
        return _book().agents[agentId].guardian;
    }

    /// @inheritdoc IAgentRegistry
    function hub() external view returns (address) {
        return _book().hub;
    }

    /// @inheritdoc IAgentRegistry
    function documentTypes() external view returns (uint16) {
        return _book().documentTypes;
    }

    /// @inheritdoc SelfVerificationRootUpgradeable
    function getConfigId(bytes32, bytes32, bytes memory userData) public view override returns (bytes32) {
        return AgentPolicies.idFor(_book(), userData);
    }

    /// @inheritdoc IERC165
    function supportsInterface(
        bytes4 id
    ) public view override(AccessControlEnumerableUpgradeable, IERC165) returns (bool) {
        // ERC-5192 has the one function.
        return
            id == type(IERC721).interfaceId ||
            id == type(IERC721Metadata).interfaceId ||
            id == IAgentIdentity.locked.selector ||
            super.supportsInterface(id);
    }

    /// @inheritdoc SelfVerificationRootUpgradeable
    function customVerificationHook(GenericDiscloseOutputV2 memory output, bytes memory userData) internal override {
        AgentWriter.applyProof(_book(), output, userData);
    }

    function _book() internal view override(AgentToken, HumanProofs) returns (AgentBook storage) {
        return _registryStorage().book;
    }

    function _submitConsent(bytes calldata proof, bytes calldata context) private returns (uint256 agentId) {
        verifySelfProof(proof, context);
        return _book().ids[AgentRequests.consentOf(context[USER_DATA_AT:]).agentKey];
    }

    function _registryStorage() private pure returns (RegistryStorage storage $) {
        assembly ("memory-safe") {
            $.slot := REGISTRY_STORAGE
        }
    }
}
