// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {IPolicyStore, Policy} from "../interfaces/IPolicyStore.sol";
import {SelfStructs} from "../libraries/SelfStructs.sol";
import {PolicyBook, PolicyWriter, SelfConfig, Terms} from "./PolicyWriter.sol";
import {SelfConfigs} from "./SelfConfigs.sol";

/// @title The hub's policies, by the hash of their content
/// @custom:oz-upgrades-unsafe-allow external-library-linking
abstract contract PolicyStore is IPolicyStore {
    /// @dev An upgrade adds its fields here, after `book`. `PolicyBook` itself cannot grow: it lies inline, so a new
    /// field in it would move all that follows it.
    /// @custom:storage-location erc7201:passroot.storage.PolicyStore
    struct PolicyStorage {
        PolicyBook book;
    }

    bytes32 private constant POLICY_STORAGE = 0x01ebb4ffb0750347c4d36aaf0b8ae1478686f0d21ba645ba63789cf552f9d600;

    /// @inheritdoc IPolicyStore
    function setPolicy(Policy memory policy) external returns (bytes32 policyId) {
        return PolicyWriter.addPolicy(_policyStorage().book, policy, _knownTypes());
    }

    /// @inheritdoc IPolicyStore
    function getPolicy(bytes32 policyId) external view returns (Policy memory) {
        if (!verificationConfigV2Exists(policyId)) revert PolicyUnknown(policyId);
        return _policyStorage().book.policies[policyId];
    }

    /// @inheritdoc IPolicyStore
    function getVerificationConfigV2(bytes32 configId) external view returns (SelfStructs.VerificationConfigV2 memory) {
        SelfConfig storage stored = _policyStorage().book.selfConfigs[configId];
        if (!stored.exists) revert PolicyUnknown(configId);
        return stored.config;
    }

    /// @inheritdoc IPolicyStore
    function generateConfigId(SelfStructs.VerificationConfigV2 memory config) external pure returns (bytes32) {
        return SelfConfigs.idOf(config);
    }

    /// @inheritdoc IPolicyStore
    function setVerificationConfigV2(SelfStructs.VerificationConfigV2 memory config) public returns (bytes32 configId) {
        return PolicyWriter.addSelfConfig(_policyStorage().book, config);
    }

    /// @inheritdoc IPolicyStore
    function getPolicyHash(bytes32 policyId) public view returns (uint256 policyHash) {
        policyHash = _policyStorage().book.hashes[policyId];
        if (policyHash == 0) revert PolicyUnknown(policyId);
    }

    /// @inheritdoc IPolicyStore
    function verificationConfigV2Exists(bytes32 configId) public view returns (bool) {
        return _policyStorage().book.hashes[configId] != 0;
    }

    /// @dev The mask of the document types that a policy may name.
    function _knownTypes() internal view virtual returns (uint256);

    /// @dev Reverts unless the id is known and `provenHash` is the hash of its policy.
    function _checkPolicy(bytes32 policyId, uint256 provenHash) internal view returns (Terms storage terms) {
        terms = _policyStorage().book.terms[policyId][provenHash];
        if (!terms.exists) revert PolicyMismatch(provenHash, getPolicyHash(policyId));
    }

    function _policyStorage() private pure returns (PolicyStorage storage $) {
        assembly ("memory-safe") {
            $.slot := POLICY_STORAGE
        }
    }
}
