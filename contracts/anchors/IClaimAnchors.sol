// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

/// @title A public record of the approvals and revocations of one authorization service
/// @notice It holds the service's word, some time after the fact. Owners sign nothing here.
interface IClaimAnchors {
    /// @notice A claim only ever moves down this list.
    enum Status {
        Unknown,
        Approved,
        Revoked
    }

    /// @param since The time of the block that recorded the status.
    struct Anchor {
        Status status;
        uint64 since;
    }

    /// @notice A claim reached a later status.
    event ClaimAnchored(bytes32 indexed claimHash, Status status);

    /// @notice Records claims by their hashes. It passes over one that is that far already, so a call may come twice or
    /// late and a revocation still stands. Needs `OPERATIONS_ROLE`.
    function anchor(bytes32[] calldata approved, bytes32[] calldata revoked) external;

    /// @notice Gives what is recorded for each hash.
    function anchorsOf(bytes32[] calldata claimHashes) external view returns (Anchor[] memory);

    /// @notice Gives a claim's hash. It hides little: the service tells an approved claim's id to whoever names the rest.
    function claimHashOf(
        string calldata claimId,
        string calldata namespace,
        string calldata service,
        string calldata publicKey
    ) external pure returns (bytes32);
}
