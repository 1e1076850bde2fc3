// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {FIELD_ORDER} from "../constants/Field.sol";
import {PoseidonT3} from "../crypto/PoseidonT3.sol";
import {IIdentityRegistry} from "../interfaces/IIdentityRegistry.sol";

/// @title A lean incremental Merkle tree from which a leaf is removed without its path
/// @notice Its roots are those of zk-kit's tree, in which a node with no sibling moves up unhashed. That library wants a
/// path for a removal, which any insertion makes stale: a Safe or a timelock could never be sure to remove a leaf.
/// @dev The root of every full subtree is stored, which is two new slots for an average leaf. The tree's own root folds
/// together the largest of them, one for each bit of its size.
library LeanTree {
    /// @param nodes By `level << 32 | index`, with the leaves at level 0.
    /// @param places Each present leaf's index, plus 1.
    struct Tree {
        uint256 root;
        uint256 size;
        mapping(uint256 position => uint256) nodes;
        mapping(uint256 leaf => uint256) places;
    }

    /// @notice Appends a leaf. Reverts on 0, on a leaf outside the field, on a duplicate, and past `maxDepth`.
    /// @param maxDepth At most 32.
    function insert(Tree storage tree, uint256 leaf, uint256 maxDepth) internal returns (uint256 index) {
        index = tree.size;
        if (index >= 1 << maxDepth) revert IIdentityRegistry.TreeFull(1 << maxDepth);
        if (leaf == 0 || leaf >= FIELD_ORDER) revert IIdentityRegistry.InvalidLeaf(leaf);
        if (has(tree, leaf)) revert IIdentityRegistry.LeafAlreadyExists(leaf);
        tree.places[leaf] = tree.size = index + 1;
        _set(tree, index, leaf);
    }

    /// @notice Sets a leaf to 0, of which nobody knows a preimage. Reverts on an absent leaf.
    function remove(Tree storage tree, uint256 leaf) internal returns (uint256 index) {
        if (!has(tree, leaf)) revert IIdentityRegistry.LeafDoesNotExist(leaf);
        index = tree.places[leaf] - 1;
        delete tree.places[leaf];
        _set(tree, index, 0);
    }

    function has(Tree storage tree, uint256 leaf) internal view returns (bool) {
        return tree.places[leaf] != 0;
    }

    /// @dev Writes a leaf, every full subtree that holds it, and the root.
    function _set(Tree storage tree, uint256 index, uint256 node) private {
        uint256 size = tree.size;
        for (uint256 level = 0; ; ++level) {
            tree.nodes[(level << 32) | index] = node;
            // `size >> level` subtrees of this level are full. The parent is full if its right child is among them.
            if ((index | 1) >= (size >> level)) break;
            uint256 sibling = tree.nodes[(level << 32) | (index ^ 1)];
            node = (index & 1) == 1 ? PoseidonT3.hash([sibling, node]) : PoseidonT3.hash([node, sibling]);
            index >>= 1;
        }
        tree.root = _fold(tree, size);
    }

    function _fold(Tree storage tree, uint256 size) private view returns (uint256 node) {
        bool isFirst = true;
        for (uint256 level = 0; size >> level != 0; ++level) {
            uint256 full = size >> level;
            if ((full & 1) == 0) continue;
            uint256 peak = tree.nodes[(level << 32) | (full - 1)];
            node = isFirst ? peak : PoseidonT3.hash([peak, node]);
            isFirst = false;
        }
    }
}
