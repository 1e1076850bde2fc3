// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {FIELD_ORDER} from "../constants/Field.sol";
import {PoseidonT3} from "../crypto/PoseidonT3.sol";
import {IIdentityRegistry} from "../interfaces/IIdentityRegistry.sol";
import {IIdentityVerificationHub} from "../interfaces/IIdentityVerificationHub.sol";
import {CountrySet} from "../libraries/CountrySet.sol";
import {AttestedUpdates} from "./AttestedUpdates.sol";
import {HistoryTree} from "./HistoryTree.sol";
import {OfacRoots} from "./OfacRoots.sol";

/// @title The registry of one document type
/// @notice One implementation serves every type, behind a proxy for each.
/// @custom:oz-upgrades-unsafe-allow external-library-linking
contract IdentityRegistry is IIdentityRegistry, AttestedUpdates, OfacRoots {
    using HistoryTree for HistoryTree.Tree;

    enum TreeName {
        Identities,
        Signers
    }

    /// @dev The trees are a mapping's values, so that an upgrade can add a field to them.
    /// @custom:storage-location erc7201:passroot.storage.IdentityRegistry
    struct RegistryStorage {
        address hub;
        uint8 documentType;
        uint64 creationBlock;
        address trustStore;
        mapping(TreeName name => HistoryTree.Tree) trees;
        mapping(uint256 documentNullifier => bool) registered;
        mapping(uint256 signerLeaf => bool) removedSigners;
    }

    bytes32 private constant REGISTRY_STORAGE = 0xcd652ce20fb2d908eacf035143db827ac6383f5302d6dab9a25cb7c00ec23c00;

    // The longest paths that the circuits can prove.
    uint256 private constant IDENTITY_TREE_DEPTH = 30;
    uint256 private constant SIGNER_TREE_DEPTH = 20;

    /// @notice Sets up a proxy, from its constructor. `admin` gets both roles.
    function initialize(address admin, address hub_, uint8 typeId, Settings calldata settings) external initializer {
        __Roles_init(admin);
        _checkContract(hub_);
        RegistryStorage storage $ = _registryStorage();
        $.hub = hub_;
        $.documentType = typeId;
        $.creationBlock = uint64(block.number);
        _setRootLifetimes(settings.identityRootLifetime, settings.signerRootLifetime);
        _setSnapshotWindow(settings.snapshotGrace, settings.snapshotMaxAge);
    }

    /// @inheritdoc IIdentityRegistry
    function addIdentity(uint256 commitment, uint256 documentNullifier, uint256 provenSignerRoot) external {
        RegistryStorage storage $ = _registryStorage();
        if (msg.sender != $.hub) revert CallerNotHub(msg.sender);
        if ($.registered[documentNullifier]) revert DocumentAlreadyRegistered(documentNullifier);
        uint256 expiry = _signers().expiryOf(provenSignerRoot);
        if (expiry == 0) revert SignerRootUnknown(provenSignerRoot);
        if (block.timestamp >= expiry) revert SignerRootExpired(provenSignerRoot, expiry);

        $.registered[documentNullifier] = true;
        (uint256 index, uint256 root) = _identities().insert(commitment, IDENTITY_TREE_DEPTH);
        emit IdentityAdded(index, commitment, root);
    }

    /// @inheritdoc IIdentityRegistry
    function removeIdentity(uint256 commitment) external onlyRole(SECURITY_ROLE) {
        (uint256 index, uint256 root) = _identities().remove(commitment);
        emit IdentityRemoved(index, commitment, root);
    }

    /// @inheritdoc IIdentityRegistry
    function addSigner(uint256 keyHash, bytes3 country) external onlyRole(SECURITY_ROLE) {
        _addSigner(_signerLeaf(keyHash, country), keyHash, country);
    }

    /// @inheritdoc IIdentityRegistry
    function addCertifiedSigner(uint256 keyHash, bytes3 country) external {
        RegistryStorage storage $ = _registryStorage();
        if (msg.sender != $.trustStore) revert CallerNotTrustStore(msg.sender);
        // A signer with no country could sign for all of them.
        if (country == 0) revert InvalidSigner(keyHash, country);
        uint256 leaf = _signerLeaf(keyHash, country);
        if ($.removedSigners[leaf]) revert SignerWasRemoved(keyHash, country);
        if (!_signers().has(leaf)) _addSigner(leaf, keyHash, country);
    }

    /// @inheritdoc IIdentityRegistry
    function setTrustStore(address store) external onlyRole(SECURITY_ROLE) {
        if (store != address(0)) _checkContract(store);
        _registryStorage().trustStore = store;
        emit TrustStoreSet(store);
    }

    /// @inheritdoc IIdentityRegistry
    function removeSigner(uint256 keyHash, bytes3 country) external onlyRole(OPERATIONS_ROLE) {
        uint256 leaf = _signerLeaf(keyHash, country);
        _registryStorage().removedSigners[leaf] = true;
        emit SignerBarred(keyHash, country);
        if (!_signers().has(leaf)) return;
        (uint256 index, uint256 root) = _signers().remove(leaf);
        emit SignerRemoved(index, leaf, root, keyHash, country);
    }

    /// @inheritdoc IIdentityRegistry
    function setRootLifetimes(uint32 identityRootLifetime, uint32 signerRootLifetime) external onlyRole(SECURITY_ROLE) {
        _setRootLifetimes(identityRootLifetime, signerRootLifetime);
    }

    /// @inheritdoc IIdentityRegistry
    function checkDisclosure(uint256 root, uint256 snapshot, bool needsSnapshot) external view {
        uint256 expiry = _identities().expiryOf(root);
        if (expiry == 0) revert IdentityRootUnknown(root);
        if (block.timestamp >= expiry) revert IdentityRootExpired(root, expiry);
        if (needsSnapshot) checkSnapshot(snapshot);
    }

    /// @inheritdoc IIdentityRegistry
    function checkIdentityCommitmentRoot(uint256 root) external view returns (bool) {
        RegistryStorage storage $ = _registryStorage();
        return block.timestamp < _identities().expiryOf(root) && !IIdentityVerificationHub($.hub).paused();
    }

    /// @inheritdoc IIdentityRegistry
    function checkSignerRoot(uint256 root) external view returns (bool) {
        return block.timestamp < _signers().expiryOf(root);
    }

    /// @inheritdoc IIdentityRegistry
    function identityRoot() external view returns (uint256) {
        return _identities().root();
    }

    /// @inheritdoc IIdentityRegistry
    function signerRoot() external view returns (uint256) {
        return _signers().root();
    }

    /// @inheritdoc IIdentityRegistry
    function identityTreeSize() external view returns (uint256) {
        return _identities().leaves.size;
    }

    /// @inheritdoc IIdentityRegistry
    function signerTreeSize() external view returns (uint256) {
        return _signers().leaves.size;
    }

    /// @inheritdoc IIdentityRegistry
    function rootTimestamp(uint256 root) external view returns (uint256) {
        return _identities().tenures[root].createdAt;
    }

    /// @inheritdoc IIdentityRegistry
    function isDocumentRegistered(uint256 documentNullifier) external view returns (bool) {
        return _registryStorage().registered[documentNullifier];
    }

    /// @inheritdoc IIdentityRegistry
    function isSigner(uint256 keyHash, bytes3 country) external view returns (bool) {
        return _signers().has(_signerLeaf(keyHash, country));
    }

    /// @inheritdoc IIdentityRegistry
    function wasSignerRemoved(uint256 keyHash, bytes3 country) external view returns (bool) {
        return _registryStorage().removedSigners[_signerLeaf(keyHash, country)];
    }

    /// @inheritdoc IIdentityRegistry
    function trustStore() external view returns (address) {
        return _registryStorage().trustStore;
    }

    /// @inheritdoc IIdentityRegistry
    function rootLifetimes() external view returns (uint32 identityRootLifetime, uint32 signerRootLifetime) {
        return (_identities().lifetime, _signers().lifetime);
    }

    /// @inheritdoc IIdentityRegistry
    function hub() external view returns (address) {
        return _registryStorage().hub;
    }

    /// @inheritdoc IIdentityRegistry
    function documentType() external view returns (uint8) {
        return _registryStorage().documentType;
    }

    /// @inheritdoc IIdentityRegistry
    function creationBlock() external view returns (uint256) {
        return _registryStorage().creationBlock;
    }

    function _documentType() internal view override returns (uint8) {
        return _registryStorage().documentType;
    }

    function _addSigner(uint256 leaf, uint256 keyHash, bytes3 country) private {
        (uint256 index, uint256 root) = _signers().insert(leaf, SIGNER_TREE_DEPTH);
        emit SignerAdded(index, leaf, root, keyHash, country);
    }

    function _setRootLifetimes(uint32 identityRootLifetime, uint32 signerRootLifetime) private {
        _checkRange(identityRootLifetime, 0, 7 days);
        _checkRange(signerRootLifetime, 0, 7 days);
        _identities().lifetime = identityRootLifetime;
        _signers().lifetime = signerRootLifetime;
        emit RootLifetimesSet(identityRootLifetime, signerRootLifetime);
    }

    function _identities() private view returns (HistoryTree.Tree storage) {
        return _registryStorage().trees[TreeName.Identities];
    }

    function _signers() private view returns (HistoryTree.Tree storage) {
        return _registryStorage().trees[TreeName.Signers];
    }

    function _signerLeaf(uint256 keyHash, bytes3 country) private pure returns (uint256) {
        if (keyHash == 0 || keyHash >= FIELD_ORDER || (country != 0 && !CountrySet.isCode(country))) {
            revert InvalidSigner(keyHash, country);
        }
        // Adding 1 keeps a leaf from opening like a node, down into the words of its key.
        return addmod(PoseidonT3.hash([keyHash, uint24(country)]), 1, FIELD_ORDER);
    }

    function _registryStorage() private pure returns (RegistryStorage storage $) {
        assembly ("memory-safe") {
            $.slot := REGISTRY_STORAGE
        }
    }
}
