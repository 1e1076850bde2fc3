// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {PoseidonT3} from "../crypto/PoseidonT3.sol";

/// @title The chain of hashes by which the circuits know a key
library KeyHashes {
    uint256 private constant WORD_BYTES = 28;

    /// @notice Extends a chain with a big-endian number, from its least significant word up.
    function absorb(uint256 start, bytes memory number) internal pure returns (uint256 hash) {
        hash = start;
        for (uint256 end = number.length; end != 0;) {
            uint256 size = Math.min(end, WORD_BYTES);
            uint256 word = uint256(bytes32(Bytes.slice(number, end - size, end))) >> (8 * (32 - size));
            hash = PoseidonT3.hash([hash, word]);
            end -= size;
        }
    }
}
