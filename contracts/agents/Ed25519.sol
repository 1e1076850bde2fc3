// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {Sha512} from "../crypto/Sha512.sol";

/// @title Verifies Ed25519 signatures (RFC 8032, 5.1.7)
/// @notice Strict: S is below the group's order, the key and R are canonical and not of small order, and the equation
/// holds without the cofactor. All that an honest signer makes passes.
library Ed25519 {
    /// @dev Extended coordinates, each below `P`: the point is (x/z, y/z), and t/z is the product of the two.
    struct Point {
        uint256 x;
        uint256 y;
        uint256 z;
        uint256 t;
    }

    uint256 private constant P = 2 ** 255 - 19;
    uint256 private constant ORDER = 2 ** 252 + 27742317777372353535851937790883648493;
    uint256 private constant D = 37095705934669439343138083508754565189542113879843219016388785533085940283555;
    uint256 private constant SQRT_M1 = 19681161376707505956807079304988542015446066515923890162744021073123829784752;
    uint256 private constant BASE_X = 15112221349535400772501151409588531511454012693041857206046113283949847762202;
    uint256 private constant BASE_Y = 46316835694926478169428394003475163141307993866256225615783033603165251855960;

    /// @notice Tells whether `signature` is the key's over `message`. Malformed input gives false.
    function verify(bytes32 key, bytes calldata message, bytes calldata signature) external view returns (bool) {
        if (signature.length != 64) return false;
        uint256 s = _littleEndian(bytes32(signature[32:]));
        if (s >= ORDER) return false;
        Point memory a;
        Point memory r;
        if (!_decode(key, a) || !_decode(bytes32(signature), r)) return false;

        uint256 k = _challenge(bytes.concat(bytes32(signature), key, message));
        Point memory sum = _combine(s, k, _affine(P - a.x, a.y));
        return sum.x == mulmod(r.x, sum.z, P) && sum.y == mulmod(r.y, sum.z, P);
    }

    /// @dev Writes the point to `point`, and tells whether it is acceptable. One that is has no x of zero.
    function _decode(bytes32 encoded, Point memory point) private view returns (bool) {
        uint256 word = _littleEndian(encoded);
        uint256 y = word % 2 ** 255;
        if (y >= P) return false;

        // x² = (y² - 1) / (d·y² + 1). The divisor is never zero, as -1/d is no square.
        uint256 square = mulmod(y, y, P);
        square = mulmod(square + P - 1, Math.modExp(mulmod(D, square, P) + 1, P - 2, P), P);
        uint256 x = Math.modExp(square, (P + 3) / 8, P);
        if (mulmod(x, x, P) != square) x = mulmod(x, SQRT_M1, P);
        if (mulmod(x, x, P) != square) return false;
        if (x % 2 != word >> 255) x = (P - x) % P;
        (point.x, point.y, point.z, point.t) = (x, y, 1, mulmod(x, y, P));

        // Anyone can sign for a key of small order. Eight times such a point is (0, 1).
        Point memory multiple = _affine(x, y);
        for (uint256 i = 0; i < 3; ++i) _add(multiple, multiple);
        return multiple.x != 0;
    }

    /// @dev s times the base point plus k times `point`, with the doublings shared. Both numbers are below 2^253.
    function _combine(uint256 s, uint256 k, Point memory point) private pure returns (Point memory sum) {
        Point[3] memory addends = [_affine(BASE_X, BASE_Y), point, _affine(BASE_X, BASE_Y)];
        _add(addends[2], point);
        sum = _affine(0, 1);
        for (uint256 bit = 1 << 252; bit != 0; bit >>= 1) {
            _add(sum, sum);
            if (k & bit != 0) _add(sum, s & bit != 0 ? addends[2] : addends[1]);
            else if (s & bit != 0) _add(sum, addends[0]);
        }
    }

    /// @dev Adds `q` to `p` in place. The formula (5.1.4) is complete, so it doubles too and has no special case.
    function _add(Point memory p, Point memory q) private pure {
        // No sum here reaches 2·P, which fits a word.
        unchecked {
            uint256 a = mulmod(p.y + P - p.x, q.y + P - q.x, P);
            uint256 b = mulmod(p.y + p.x, q.y + q.x, P);
            uint256 c = mulmod(mulmod(p.t, q.t, P), 2 * D, P);
            uint256 d = mulmod(2 * p.z, q.z, P);
            (a, b, c, d) = (b + P - a, b + a, d + P - c, d + c);
            p.x = mulmod(a, c, P);
            p.y = mulmod(d, b, P);
            p.z = mulmod(c, d, P);
            p.t = mulmod(a, b, P);
        }
    }

    /// @dev The SHA-512 of the text, as a little-endian number modulo the order.
    function _challenge(bytes memory text) private pure returns (uint256) {
        (bytes32 low, bytes32 high) = abi.decode(Sha512.hash512(text), (bytes32, bytes32));
        uint256 wordModOrder = (type(uint256).max % ORDER) + 1;
        return addmod(_littleEndian(low), mulmod(_littleEndian(high), wordModOrder, ORDER), ORDER);
    }

    function _affine(uint256 x, uint256 y) private pure returns (Point memory) {
        return Point(x, y, 1, mulmod(x, y, P));
    }

    function _littleEndian(bytes32 word) private pure returns (uint256) {
        return uint256(Bytes.reverseBytes32(word));
    }
}
