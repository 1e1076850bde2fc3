// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {PoseidonT3} from "../crypto/PoseidonT3.sol";
import {Governed} from "../governance/Governed.sol";
import {IGroth16Verifier} from "../interfaces/IGroth16Verifier.sol";
import {IIdentityRegistry} from "../interfaces/IIdentityRegistry.sol";
import {IIdentityVerificationHub, Route} from "../interfaces/IIdentityVerificationHub.sol";
import {GenericProofStruct} from "../interfaces/IRegisterCircuitVerifier.sol";
import {ISelfVerificationRoot} from "../interfaces/ISelfVerificationRoot.sol";
import {Calendar} from "../libraries/Calendar.sol";
import {SelfStructs} from "../libraries/SelfStructs.sol";
import {Groth16} from "../verifiers/Groth16.sol";
import {ContextSignal} from "./ContextSignal.sol";
import {HookOutput} from "./HookOutput.sol";
import {ContextHeader, InputHeader, Inputs} from "./Inputs.sol";
import {PolicyStore} from "./PolicyStore.sol";
import {Terms} from "./PolicyWriter.sol";
import {DiscloseSignals, RegisterSignals, Signals} from "./Signals.sol";

/// @title The hub
/// @dev `verify` writes no state, so a hook that calls it again finds nothing half done.
/// @custom:oz-upgrades-unsafe-allow external-library-linking
contract IdentityVerificationHub is IIdentityVerificationHub, PolicyStore, Governed {
    /// @dev One slot, which is all that `verify` needs besides the route.
    /// @param keyCode The disclose verifier's. Reading the key from there saves 4,000 gas over calling the verifier.
    /// @param paused A copy of the hub's flag, which would cost each verification 2,100 gas to read in its own slot.
    struct DiscloseGate {
        address keyCode;
        bool paused;
    }

    /// @custom:storage-location erc7201:passroot.storage.IdentityVerificationHub
    struct HubStorage {
        uint32 dateGrace;
        uint16 knownTypes;
        bool paused;
        mapping(uint256 documentType => Route) routes;
        mapping(uint256 documentType => DiscloseGate) gates;
        mapping(uint256 documentType => mapping(bytes32 circuit => address)) registerVerifiers;
    }

    bytes32 private constant HUB_STORAGE = 0x5766dcd125f24ecfa72d864976f2bf14444a019666b1376e8f264f92f28f0600;

    /// @dev The context signal has four bits for the type.
    uint256 private constant MAX_DOCUMENT_TYPE = 15;

    /// @notice Sets up the proxy, from its constructor. `admin` gets both roles.
    function initialize(address admin, uint32 grace) external initializer {
        __Roles_init(admin);
        _setDateGrace(grace);
        // Consumers written for Self name the id of the empty config without ever setting it.
        SelfStructs.VerificationConfigV2 memory empty;
        setVerificationConfigV2(empty);
    }

    /// @inheritdoc IIdentityVerificationHub
    function register(uint8 documentType, bytes32 circuit, GenericProofStruct calldata proof) external {
        if (_hubStorage().paused) revert HubPaused();
        IIdentityRegistry target = IIdentityRegistry(_route(documentType).registry);
        address verifier = _hubStorage().registerVerifiers[documentType][circuit];
        if (verifier == address(0)) revert CircuitUnknown(documentType, circuit);

        RegisterSignals calldata signals = Signals.ofRegister(proof);
        if (signals.documentType != documentType) revert DocumentTypeMismatch(signals.documentType, documentType);
        _checkDate(signals.date);
        if (!_holds(IGroth16Verifier(verifier).keyCode(), proof)) revert InvalidProof(verifier);
        target.addIdentity(signals.commitment, signals.documentNullifier, signals.signerRoot);
    }

    /// @inheritdoc IIdentityVerificationHub
    function verify(bytes calldata baseVerificationInput, bytes calldata userContextData) external {
        (InputHeader calldata header, GenericProofStruct calldata proof) = Inputs.readProof(baseVerificationInput);
        (ContextHeader calldata context, bytes calldata userData) = Inputs.readContext(userContextData);

        bytes memory output = _verify(header, proof, context, userData);
        ISelfVerificationRoot(msg.sender).onVerificationSuccess(output, userData);
        emit ProofVerified(msg.sender, context.policyId, header.documentType);
    }

    /// @inheritdoc IIdentityVerificationHub
    function setRoute(uint8 documentType, Route memory route) external onlyRole(SECURITY_ROLE) {
        if (documentType == 0 || documentType > MAX_DOCUMENT_TYPE) revert DocumentTypeUnknown(documentType);
        _checkContract(route.registry);
        IIdentityRegistry target = IIdentityRegistry(route.registry);
        if (target.hub() != address(this) || target.documentType() != documentType) {
            revert RegistryMismatch(route.registry);
        }
        _checkVerifier(route.discloseVerifier, Signals.DISCLOSE_COUNT);

        HubStorage storage $ = _hubStorage();
        $.routes[documentType] = route;
        $.gates[documentType] = DiscloseGate(IGroth16Verifier(route.discloseVerifier).keyCode(), $.paused);
        $.knownTypes |= uint16(1) << documentType;
        emit RouteSet(documentType, route);
    }

    /// @inheritdoc IIdentityVerificationHub
    function setRegisterVerifier(
        uint8 documentType,
        bytes32 circuit,
        address verifier
    ) external onlyRole(SECURITY_ROLE) {
        _route(documentType);
        if (verifier != address(0)) _checkVerifier(verifier, Signals.REGISTER_COUNT);
        _hubStorage().registerVerifiers[documentType][circuit] = verifier;
        emit RegisterVerifierSet(documentType, circuit, verifier);
    }

    /// @inheritdoc IIdentityVerificationHub
    function setDateGrace(uint32 grace) external onlyRole(SECURITY_ROLE) {
        _setDateGrace(grace);
    }

    /// @inheritdoc IIdentityVerificationHub
    function pause() external {
        if (!hasRole(SECURITY_ROLE, msg.sender)) _checkRole(OPERATIONS_ROLE);
        _setPaused(true);
        emit Paused(msg.sender);
    }

    /// @inheritdoc IIdentityVerificationHub
    function unpause() external onlyRole(SECURITY_ROLE) {
        _setPaused(false);
        emit Unpaused(msg.sender);
    }

    /// @inheritdoc IIdentityVerificationHub
    function paused() external view returns (bool) {
        return _hubStorage().paused;
    }

    /// @inheritdoc IIdentityVerificationHub
    function getRoute(uint8 documentType) external view returns (Route memory) {
        return _route(documentType);
    }

    /// @inheritdoc IIdentityVerificationHub
    function registerVerifier(uint8 documentType, bytes32 circuit) external view returns (address) {
        return _hubStorage().registerVerifiers[documentType][circuit];
    }

    /// @inheritdoc IIdentityVerificationHub
    function dateGrace() external view returns (uint32) {
        return _hubStorage().dateGrace;
    }

    /// @inheritdoc IIdentityVerificationHub
    function registry(bytes32 attestationId) external view returns (address) {
        return _hubStorage().routes[uint256(attestationId)].registry;
    }

    /// @inheritdoc IIdentityVerificationHub
    function discloseVerifier(bytes32 attestationId) external view returns (address) {
        return _hubStorage().routes[uint256(attestationId)].discloseVerifier;
    }

    /// @inheritdoc IIdentityVerificationHub
    function rootTimestamp(bytes32 attestationId, uint256 root) external view returns (uint256) {
        return IIdentityRegistry(_route(uint256(attestationId)).registry).rootTimestamp(root);
    }

    /// @inheritdoc IIdentityVerificationHub
    function getIdentityCommitmentMerkleRoot(bytes32 attestationId) external view returns (uint256) {
        return IIdentityRegistry(_route(uint256(attestationId)).registry).identityRoot();
    }

    /// @inheritdoc IIdentityVerificationHub
    function poseidon() external pure returns (address) {
        return address(PoseidonT3);
    }

    function _knownTypes() internal view override returns (uint256) {
        return _hubStorage().knownTypes;
    }

    function _setDateGrace(uint32 grace) private {
        _checkRange(grace, 0, 6 hours);
        _hubStorage().dateGrace = grace;
        emit DateGraceSet(grace);
    }

    function _setPaused(bool value) private {
        HubStorage storage $ = _hubStorage();
        $.paused = value;
        for (uint256 documentType = 1; documentType <= MAX_DOCUMENT_TYPE; ++documentType) {
            if (($.knownTypes >> documentType) & 1 == 1) $.gates[documentType].paused = value;
        }
    }

    /// @dev Holds each signal that the holder could choose against the chain, and only then pays for the pairing.
    function _verify(
        InputHeader calldata header,
        GenericProofStruct calldata proof,
        ContextHeader calldata context,
        bytes calldata userData
    ) private view returns (bytes memory output) {
        Route storage route = _route(header.documentType);
        address keyCode = _discloseKey(header.documentType);
        DiscloseSignals calldata signals = Signals.ofDisclose(proof);

        if (context.chainId != block.chainid) revert ChainMismatch(context.chainId, block.chainid);
        if (header.scope == 0) revert ScopeNotSet(msg.sender);
        if (signals.scope != header.scope) revert ScopeMismatch(signals.scope, header.scope);
        _checkDate(ContextSignal.check(signals.context, header.documentType, context.user, userData));
        Terms storage terms = _checkPolicy(context.policyId, signals.policyHash);
        bool needsSnapshot = terms.sanctions != 0;
        if (!needsSnapshot && signals.snapshot != 0) revert SnapshotUnexpected(signals.snapshot);
        IIdentityRegistry(route.registry).checkDisclosure(signals.identityRoot, signals.snapshot, needsSnapshot);
        if (!_holds(keyCode, proof)) revert InvalidProof(route.discloseVerifier);

        return HookOutput.encode(signals, route, terms, header.documentType, uint256(context.user));
    }

    /// @dev The only way to a disclose key, so nothing verifies during a pause.
    function _discloseKey(uint256 documentType) private view returns (address) {
        DiscloseGate storage gate = _hubStorage().gates[documentType];
        (address keyCode, bool stopped) = (gate.keyCode, gate.paused);
        if (stopped) revert HubPaused();
        return keyCode;
    }

    function _checkDate(uint256 date) private view {
        uint256 today = Calendar.dateOf(block.timestamp);
        if (date == today) return;
        if (date > today) revert ProofDateInFuture(date, today);
        if (date != Calendar.dateOf(block.timestamp - _hubStorage().dateGrace)) revert ProofDateStale(date, today);
    }

    function _holds(address keyCode, GenericProofStruct calldata proof) private view returns (bool) {
        return Groth16.holds(keyCode, proof.a, proof.b, proof.c, proof.pubSignals);
    }

    function _checkVerifier(address verifier, uint256 signalCount) private view {
        _checkContract(verifier);
        uint256 actual = IGroth16Verifier(verifier).signalCount();
        if (actual != signalCount) revert IGroth16Verifier.WrongSignalCount(actual, signalCount);
    }

    function _route(uint256 documentType) private view returns (Route storage route) {
        route = _hubStorage().routes[documentType];
        if (route.registry == address(0)) revert DocumentTypeUnknown(documentType);
    }

    function _hubStorage() private pure returns (HubStorage storage $) {
        assembly ("memory-safe") {
            $.slot := HUB_STORAGE
        }
    }
}
