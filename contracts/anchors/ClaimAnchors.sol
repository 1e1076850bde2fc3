// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {Roles} from "../governance/Roles.sol";
import {IClaimAnchors} from "./IClaimAnchors.sol";

/// @title The record that `passroot serve` writes to
/// @notice It has no proxy, so no role can undo a revocation.
contract ClaimAnchors is IClaimAnchors, Roles {
    mapping(bytes32 claimHash => Anchor) private _anchors;

    /// @notice `admin` gets both roles, and the service's `account` may record.
    constructor(address admin, address account) initializer {
        __Roles_init(admin);
        _grantRole(OPERATIONS_ROLE, account);
    }

    /// @inheritdoc IClaimAnchors
    function anchor(bytes32[] calldata approved, bytes32[] calldata revoked) external onlyRole(OPERATIONS_ROLE) {
        _advance(approved, Status.Approved);
        _advance(revoked, Status.Revoked);
    }

    /// @inheritdoc IClaimAnchors
    function anchorsOf(bytes32[] calldata claimHashes) external view returns (Anchor[] memory anchors) {
        anchors = new Anchor[](claimHashes.length);
        for (uint256 i = 0; i < claimHashes.length; ++i) anchors[i] = _anchors[claimHashes[i]];
    }

    /// @inheritdoc IClaimAnchors
    function claimHashOf(
        string calldata claimId,
        string calldata namespace,
        string calldata service,
        string calldata publicKey
    ) external pure returns (bytes32) {
        return keccak256(abi.encode(claimId, namespace, service, publicKey));
    }

    function _advance(bytes32[] calldata claimHashes, Status status) private {
        for (uint256 i = 0; i < claimHashes.length; ++i) {
            bytes32 claimHash = claimHashes[i];
            if (_anchors[claimHash].status >= status) continue;
            _anchors[claimHash] = Anchor({status: status, since: uint64(block.timestamp)});
            emit ClaimAnchored(claimHash, status);
        }
    }
}
