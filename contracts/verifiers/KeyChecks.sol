// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {BASE_FIELD_ORDER} from "../constants/Field.sol";
import {IGroth16Verifier} from "../interfaces/IGroth16Verifier.sol";
import {Chains} from "../libraries/Chains.sol";

/// @title What a verification key must satisfy before it is deployed
library KeyChecks {
    // G2 points are told apart by x alone, because a point's negation has as well known a trapdoor as the point.
    uint256 private constant GENERATOR_X0 =
        11559732032986387107991004021392285783925812861821192530917403151452391805634;
    uint256 private constant GENERATOR_X1 =
        10857046999023057135944570762232829481370756359578518086990519993285655852781;
    // The delta that all dev keys share, as in circuits/manifest.json.
    uint256 private constant DEV_DELTA_X0 =
        20557246813030535696987431285354716573845580477048757138974233398459984665217;
    uint256 private constant DEV_DELTA_X1 =
        3420341054374655810053595957400491006850031329645778467137324525027031694609;

    address private constant PAIRING = address(8);

    /// @notice Reverts unless the key is well formed, not known to be forgeable, and of a grade that this chain allows.
    function check(IGroth16Verifier.VerificationKey memory key, IGroth16Verifier.Grade grade) internal view {
        if (key.ic.length < 2) revert IGroth16Verifier.KeyHasNoSignals();
        bool valid = _isG1(key.alpha) && _isG2(key.beta) && _isG2(key.gamma) && _isG2(key.delta);
        for (uint256 i = 0; i < key.ic.length; ++i) valid = valid && _isG1(key.ic[i]);
        if (!valid) revert IGroth16Verifier.InvalidKeyPoint();

        // Two pairings that share a G2 point merge, and a forger then needs no trapdoor to match what is left.
        bool merges = _sameX(key.delta, key.gamma) || _sameX(key.beta, key.gamma) || _sameX(key.beta, key.delta);
        if (merges || _hasX(key.delta, GENERATOR_X0, GENERATOR_X1)) revert IGroth16Verifier.ForgeableKey();
        if (grade != IGroth16Verifier.Grade.Dev && _hasX(key.delta, DEV_DELTA_X0, DEV_DELTA_X1)) {
            revert IGroth16Verifier.DevKeyMisgraded(grade);
        }
        if (grade < _leastGrade(block.chainid)) revert IGroth16Verifier.GradeNotAllowed(grade, block.chainid);
    }

    function _leastGrade(uint256 chainId) private pure returns (IGroth16Verifier.Grade) {
        if (Chains.isLocal(chainId)) return IGroth16Verifier.Grade.Dev;
        return Chains.isTestnet(chainId) ? IGroth16Verifier.Grade.Solo : IGroth16Verifier.Grade.Ceremony;
    }

    /// @dev Every point of y^2 = x^3 + 3 is in the group, and the zero point, (0, 0), is not on it.
    function _isG1(uint256[2] memory point) private pure returns (bool) {
        (uint256 x, uint256 y, uint256 q) = (point[0], point[1], BASE_FIELD_ORDER);
        return x < q && y < q && mulmod(y, y, q) == addmod(mulmod(mulmod(x, x, q), x, q), 3, q);
    }

    /// @dev The precompile fails on a point outside the group, and only zero pairs with G1's generator to one.
    function _isG2(uint256[2][2] memory point) private view returns (bool) {
        (bool inGroup, bytes memory isOne) = PAIRING.staticcall(abi.encode(1, 2, point));
        return inGroup && !abi.decode(isOne, (bool));
    }

    function _sameX(uint256[2][2] memory point, uint256[2][2] memory other) private pure returns (bool) {
        return _hasX(point, other[0][0], other[0][1]);
    }

    function _hasX(uint256[2][2] memory point, uint256 x0, uint256 x1) private pure returns (bool) {
        return point[0][0] == x0 && point[0][1] == x1;
    }
}
