// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {AttestationId} from "../constants/AttestationId.sol";
import {IGoverned} from "../interfaces/IGoverned.sol";
import {ISelfVerificationRoot} from "../interfaces/ISelfVerificationRoot.sol";
import {Calendar} from "../libraries/Calendar.sol";
import {Bindings} from "../policy/Bindings.sol";
import {Agent, AgentBook} from "./AgentBook.sol";
import {AgentPolicies} from "./AgentPolicies.sol";
import {AgentRequests, Consent} from "./AgentRequests.sol";
import {AgentSignatures} from "./AgentSignatures.sol";
import {IAgentIdentity} from "./IAgentIdentity.sol";
import {AgentSettings, IAgentRegistry} from "./IAgentRegistry.sol";

/// @title Adds, renews and removes agents
/// @dev Linked, so that the registry has room to grow. It checks no caller. Its only calls out are static ones.
library AgentWriter {
    uint256 private constant MAX_WALLET_DEADLINE = 5 minutes;
    /// @dev Bounds the loops over a human's agents.
    uint256 private constant MAX_AGENTS_PER_HUMAN = 64;

    /// @notice Acts on a proof that the hub has accepted under the policy of its user data.
    function applyProof(
        AgentBook storage book,
        ISelfVerificationRoot.GenericDiscloseOutputV2 memory output,
        bytes calldata userData
    ) external {
        _checkNothingPersonal(output);
        if (!AgentRequests.isRevocation(userData)) return _admit(book, output, AgentRequests.consentOf(userData));

        // An id is never used again, so a revocation that is sent twice finds nothing.
        uint256 agentId = AgentRequests.revokedId(userData);
        if (book.agents[agentId].owner == address(0)) revert IAgentIdentity.AgentUnknown(agentId);
        _checkHuman(output.nullifier, book.agents[agentId].nullifier);
        remove(book, agentId);
    }

    function setWallet(
        AgentBook storage book,
        uint256 agentId,
        address wallet,
        uint256 deadline,
        bytes calldata signature
    ) external {
        if (deadline < block.timestamp || deadline > block.timestamp + MAX_WALLET_DEADLINE) {
            revert IAgentIdentity.WalletDeadlineOutOfRange(deadline);
        }
        AgentSignatures.checkWallet(agentId, wallet, book.agents[agentId].owner, deadline, signature);
        _setWallet(book, agentId, wallet);
    }

    function setSettings(AgentBook storage book, AgentSettings calldata settings) external {
        _checkRange(settings.maxAgentsPerHuman, 1, MAX_AGENTS_PER_HUMAN);
        _checkRange(settings.proofLifetime, 1 hours, 365 days);
        _checkRange(settings.sanctionsLifetime, 1 hours, settings.proofLifetime);
        book.maxAgentsPerHuman = settings.maxAgentsPerHuman;
        book.proofLifetime = settings.proofLifetime;
        book.sanctionsLifetime = settings.sanctionsLifetime;
        emit IAgentRegistry.AgentSettingsSet(settings);
    }

    /// @notice Burns an agent that exists, and voids every consent that its key has signed for the next nonce.
    function remove(AgentBook storage book, uint256 agentId) public {
        Agent storage agent = book.agents[agentId];
        (bytes32 key, address owner) = (agent.key, agent.owner);
        _prune(book, agent.nullifier, agentId);
        ++book.nonces[key];
        --book.balances[owner];
        delete book.ids[key];
        delete book.agents[agentId];
        emit IERC721.Transfer(owner, address(0), agentId);
        emit IAgentRegistry.AgentDeregistered(agentId, key);
    }

    /// @dev The hub accepts a proof any number of times. It is the consent's nonce that makes this happen once.
    function _admit(
        AgentBook storage book,
        ISelfVerificationRoot.GenericDiscloseOutputV2 memory output,
        Consent memory consent
    ) private {
        (address owner, uint256 nullifier) = (Bindings.userAddress(output), output.nullifier);
        bool sanctions = consent.policy >= AgentPolicies.FIRST_WITH_SANCTIONS;
        uint256 nonce = book.nonces[consent.agentKey];
        if (consent.nonce != nonce) revert IAgentRegistry.ConsentNonceMismatch(consent.nonce, nonce);
        if (block.timestamp > consent.deadline) revert IAgentRegistry.ConsentExpired(consent.deadline);
        if (consent.nullifier != 0) _checkHuman(nullifier, consent.nullifier);
        AgentSignatures.checkConsent(consent, owner, output.olderThan, sanctions);
        book.nonces[consent.agentKey] = nonce + 1;

        uint256 agentId = book.ids[consent.agentKey];
        if (agentId == 0) agentId = _mint(book, consent.agentKey, owner, nullifier);
        Agent storage agent = book.agents[agentId];
        _checkHuman(nullifier, agent.nullifier);
        if (owner != agent.owner) revert IAgentRegistry.AnotherOwner(owner, agent.owner);

        uint256 others = _prune(book, nullifier, agentId);
        if (others >= book.maxAgentsPerHuman) revert IAgentRegistry.TooManyAgents(nullifier, book.maxAgentsPerHuman);
        book.recent[nullifier].push(agentId);

        _record(agent, output, sanctions);
        agent.expiresAt = _expiry(book, consent.validUntil);
        emit IAgentRegistry.HumanProofAccepted(agentId, consent.agentKey, nullifier, agent.expiresAt);
    }

    function _mint(AgentBook storage book, bytes32 key, address owner, uint256 nullifier) private returns (uint256 id) {
        id = ++book.lastId;
        Agent storage agent = book.agents[id];
        (agent.key, agent.nullifier, agent.owner, agent.registeredAt) = (
            key,
            nullifier,
            owner,
            uint40(block.timestamp)
        );
        book.ids[key] = id;
        ++book.balances[owner];
        emit IERC721.Transfer(address(0), owner, id);
        emit IAgentIdentity.Locked(id);
        emit IAgentIdentity.Registered(id, "", owner);
        _setWallet(book, id, owner);
    }

    function _setWallet(AgentBook storage book, uint256 agentId, address wallet) private {
        book.agents[agentId].wallet = wallet;
        emit IAgentIdentity.MetadataSet(agentId, "agentWallet", "agentWallet", abi.encodePacked(wallet));
    }

    /// @dev Replaces every credential, so that none outlives the proof that showed it.
    function _record(
        Agent storage agent,
        ISelfVerificationRoot.GenericDiscloseOutputV2 memory output,
        bool sanctions
    ) private {
        agent.provenAt = uint40(block.timestamp);
        agent.documentType = uint8(uint256(output.attestationId));
        agent.olderThan = uint8(output.olderThan);
        agent.sanctionsChecked = sanctions;
        agent.issuer = _country(output.issuingState);
        // The hub reports a nationality for every Aadhaar, with no proof behind it.
        agent.nationality = output.attestationId == AttestationId.AADHAAR ? bytes3(0) : _country(output.nationality);
    }

    /// @dev Drops `agentId` and every expired agent from the human's list, and tells how many are left.
    function _prune(AgentBook storage book, uint256 nullifier, uint256 agentId) private returns (uint256) {
        uint256[] storage list = book.recent[nullifier];
        for (uint256 end = list.length; end > 0; --end) {
            uint256 id = list[end - 1];
            if (id != agentId && book.agents[id].isFresh()) continue;
            list[end - 1] = list[list.length - 1];
            list.pop();
        }
        return list.length;
    }

    function _expiry(AgentBook storage book, uint32 validUntil) private view returns (uint40) {
        uint256 latest = block.timestamp + book.proofLifetime;
        if (validUntil == 0) return uint40(latest);
        if (validUntil < Calendar.dateOf(block.timestamp)) revert IAgentRegistry.ValidityOver(validUntil);
        return uint40(Math.min(latest, Calendar.startOf(validUntil) + 1 days));
    }

    function _checkRange(uint256 value, uint256 min, uint256 max) private pure {
        if (value < min || value > max) revert IGoverned.SettingOutOfRange(value, min, max);
    }

    function _checkHuman(uint256 proven, uint256 expected) private pure {
        if (proven != expected) revert IAgentRegistry.AnotherHuman(proven, expected);
    }

    /// @dev Not storing them would leave them in the transaction. A refusal stops it when it is simulated.
    function _checkNothingPersonal(ISelfVerificationRoot.GenericDiscloseOutputV2 memory output) private pure {
        bool named = _isShown(output.name[0]) || _isShown(output.name[1]);
        // An Aadhaar has no expiry, and the hub writes a word in its place.
        bool dated =
            _isShown(output.dateOfBirth) ||
                (output.attestationId != AttestationId.AADHAAR && _isShown(output.expiryDate));
        if (named || dated || _isShown(output.idNumber) || _isShown(output.gender)) {
            revert IAgentRegistry.PersonalDataRevealed();
        }
    }

    /// @dev A hidden field is empty or starts with a NUL.
    function _isShown(string memory field) private pure returns (bool) {
        return bytes1(bytes(field)) != 0;
    }

    /// @dev Zero if it is hidden. A chip spells Germany its own way.
    function _country(string memory field) private pure returns (bytes3 code) {
        code = bytes3(bytes(field));
        if (code == "D<<") return "DEU";
    }
}
