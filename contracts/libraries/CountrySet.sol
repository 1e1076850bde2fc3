// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {PoseidonT3} from "../crypto/PoseidonT3.sol";

/// @title Sets of countries, as the disclose circuit reads them
/// @notice A set is a bitmap over all 26^3 codes: 104 words of 169 bits, as the leaves of a binary tree.
library CountrySet {
    uint256 private constant WORD_BITS = 169;
    uint256 private constant LEAVES = 128;

    /// @notice The root of a set, whatever the order of its codes, each of which must pass `isCode`.
    /// @dev An empty subtree is 0 and not a hash, so a small set costs at most seven hashes a code.
    function root(bytes3[] memory codes) internal pure returns (uint256) {
        if (codes.length == 0) return 0;
        uint256[LEAVES] memory nodes;
        for (uint256 i = 0; i < codes.length; ++i) {
            uint256 index = 0;
            for (uint256 j = 0; j < 3; ++j) index = 26 * index + uint8(codes[i][j]) - uint8(bytes1("A"));
            nodes[index / WORD_BITS] |= 1 << (index % WORD_BITS);
        }
        for (uint256 width = LEAVES / 2; width != 0; width /= 2) {
            for (uint256 i = 0; i < width; ++i) {
                (uint256 left, uint256 right) = (nodes[2 * i], nodes[2 * i + 1]);
                nodes[i] = left | right == 0 ? 0 : PoseidonT3.hash([left, right]);
            }
        }
        return nodes[0];
    }

    /// @notice Tells whether the code is three capital letters.
    function isCode(bytes3 code) internal pure returns (bool) {
        for (uint256 i = 0; i < 3; ++i) if (code[i] < "A" || code[i] > "Z") return false;
        return true;
    }
}
