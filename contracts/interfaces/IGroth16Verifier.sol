// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

/// @title A verifier of Groth16 proofs on BN254, for one key
interface IGroth16Verifier {
    /// @notice Who could know a key's trapdoor, and so forge proofs: anyone, one operator, or all the contributors to a
    /// ceremony together.
    enum Grade {
        Dev,
        Solo,
        Ceremony
    }

    /// @notice Each pair of a G2 point is in the EVM's order. `ic` has one point more than the circuit has signals.
    struct VerificationKey {
        uint256[2] alpha;
        uint256[2][2] beta;
        uint256[2][2] gamma;
        uint256[2][2] delta;
        uint256[2][] ic;
    }

    /// @notice The proof has `actual` signals where the circuit has `expected`.
    error WrongSignalCount(uint256 actual, uint256 expected);
    /// @notice A signal is not below the order of the scalar field, so it would pass for a smaller one.
    error SignalOutOfField(uint256 index, uint256 value);
    /// @notice The key has no point for a signal.
    error KeyHasNoSignals();
    /// @notice A point of the key is zero, off its curve or outside its group.
    error InvalidKeyPoint();
    /// @notice Up to sign, two of beta, gamma and delta are one point, or delta is the generator, as when a phase of
    /// the setup had no contribution: anyone could forge.
    error ForgeableKey();
    /// @notice The key has the public development trapdoor, but claims the grade `claimed`.
    error DevKeyMisgraded(Grade claimed);
    /// @notice Dev keys are for local chains, and solo keys for those and known testnets.
    error GradeNotAllowed(Grade grade, uint256 chainId);
    /// @notice The key is too large to store as a contract's code.
    error KeyNotStored();

    /// @notice Tells whether the proof holds. Reverts on a wrong number of signals and on one outside the field.
    /// @dev Anyone can turn a valid proof into another for the same signals, so never identify one by its points.
    function verifyProof(
        uint256[2] calldata a,
        uint256[2][2] calldata b,
        uint256[2] calldata c,
        uint256[] calldata signals
    ) external view returns (bool);

    /// @notice The key that proofs are checked against.
    function verificationKey() external view returns (VerificationKey memory);

    /// @notice The contract whose code is the key, in the form that the `Groth16` library reads.
    function keyCode() external view returns (address);

    /// @notice How many public signals a proof has.
    function signalCount() external view returns (uint256);

    /// @notice The deployer's word on how the key was made. Only the development trapdoor can be detected.
    function grade() external view returns (Grade);

    /// @notice The SHA-256 of the proving key, by which a client checks the file that it downloads.
    function provingKeyHash() external view returns (bytes32);
}
