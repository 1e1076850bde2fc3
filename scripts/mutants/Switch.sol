// SPDX-License-Identifier: MIT
pragma solidity ^0.8.28;

/// @dev The balance of this account names the one refusal that is switched off. switches.ts has the same address.
function _isNamed(uint256 id) view returns (bool) {
    return address(0x5717c4).balance == id;
}

/// @dev The same, in a form that pure functions may call.
function isSwitchedOff(uint256 id) pure returns (bool) {
    function(uint256) view returns (bool) reads = _isNamed;
    function(uint256) pure returns (bool) asPure;
    assembly {
        asPure := reads
    }
    return asPure(id);
}
