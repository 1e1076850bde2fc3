// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {IPolicyStore, Policy} from "../interfaces/IPolicyStore.sol";
import {AgentBook} from "./AgentBook.sol";
import {AgentRequests, Consent} from "./AgentRequests.sol";
import {IAgentRegistry} from "./IAgentRegistry.sol";

/// @title What a human must prove
/// @notice The document's expiry stays hidden: the proof shows only that it is not before a day that the consent names.
/// So each such day has policies of its own.
library AgentPolicies {
    // Bits of a mask of document types.
    uint16 internal constant ALL_DOCUMENTS = 0x1e;
    uint16 internal constant AADHAAR = 1 << 3;
    uint16 internal constant KYC = 1 << 4;

    uint8 internal constant FIRST_WITH_SANCTIONS = 3;
    uint8 private constant COUNT = 6;
    uint8 private constant ALL_SANCTIONS_TREES = 0x07;

    function store(AgentBook storage book, uint8 choice, uint32 validUntil) external returns (bytes32) {
        return IPolicyStore(book.hub).setPolicy(_forConsent(book, choice, validUntil));
    }

    function storeForRevocation(AgentBook storage book) external {
        IPolicyStore(book.hub).setPolicy(_forRevocation());
    }

    function isStored(AgentBook storage book, uint8 choice, uint32 validUntil) external view returns (bool) {
        return IPolicyStore(book.hub).verificationConfigV2Exists(_idOf(_forConsent(book, choice, validUntil)));
    }

    /// @notice The id of the policy that a proof with this user data must meet.
    function idFor(AgentBook storage book, bytes calldata userData) external view returns (bytes32) {
        if (AgentRequests.isRevocation(userData)) return _idOf(_forRevocation());
        Consent memory consent = AgentRequests.consentOf(userData);
        return _idOf(_forConsent(book, consent.policy, consent.validUntil));
    }

    function _forConsent(
        AgentBook storage book,
        uint8 choice,
        uint32 validUntil
    ) private view returns (Policy memory policy) {
        if (choice >= COUNT) revert IAgentRegistry.AgentPolicyUnknown(choice);
        policy.minAge = [0, 18, 21][choice % FIRST_WITH_SANCTIONS];
        if (choice >= FIRST_WITH_SANCTIONS) policy.sanctions = ALL_SANCTIONS_TREES;
        policy.expiresFrom = validUntil;
        // Only a type that never expires may leave the day out, or its agent could outlive the document.
        policy.documentTypes = book.documentTypes & (validUntil == 0 ? AADHAAR : ~AADHAAR);
        // The hub would read it as any type.
        if (policy.documentTypes == 0) revert IAgentRegistry.DocumentsNotAccepted(validUntil);
    }

    /// @dev Whoever stood behind an agent can withdraw, even if they have since been listed or their document has expired.
    function _forRevocation() private pure returns (Policy memory policy) {
        policy.allowExpired = true;
    }

    function _idOf(Policy memory policy) private pure returns (bytes32) {
        return keccak256(abi.encode(policy));
    }
}
