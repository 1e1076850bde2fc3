// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {IAgentRegistry} from "./IAgentRegistry.sol";

/// @notice What an agent and its owner agree to. The owner is the proof's user.
/// @param policy 0 to 2 for no age, 18 and 21; 3 to 5 for the same with a sanctions check.
/// @param validUntil A day on which the document is still valid, as YYYYMMDD; 0 for Aadhaar, which has no expiry.
/// @param nullifier The one human who may use the consent; 0 for whoever proves first.
struct Consent {
    uint8 policy;
    uint32 validUntil;
    uint64 nonce;
    uint64 deadline;
    bytes32 agentKey;
    uint256 nullifier;
    bytes agentSignature;
    bytes ownerSignature;
}

/// @title Reads the user data of a proof
/// @dev It is packed, to fit a QR code, and its first letter names the layout.
/// - To register or renew: `R`, the policy as an ASCII digit, validUntil (4 bytes), nonce (8), deadline (8), the agent's
///   key (32), nullifier (32), the length of the agent's signature (2), that signature, and the owner's.
/// - To revoke: `D0`, and the agent's id (32).
library AgentRequests {
    uint256 private constant SIGNATURES_AT = 88;

    function isRevocation(bytes calldata data) internal pure returns (bool) {
        return data.length == 34 && bytes2(data) == "D0";
    }

    function revokedId(bytes calldata data) internal pure returns (uint256) {
        if (!isRevocation(data)) revert IAgentRegistry.MalformedAgentRequest();
        return uint256(bytes32(data[2:]));
    }

    function consentOf(bytes calldata data) internal pure returns (Consent memory consent) {
        if (data.length < SIGNATURES_AT || data[0] != "R" || data[1] < "0") {
            revert IAgentRegistry.MalformedAgentRequest();
        }
        uint256 split = SIGNATURES_AT + uint16(bytes2(data[86:88]));
        if (split > data.length) revert IAgentRegistry.MalformedAgentRequest();

        consent.policy = uint8(data[1]) - uint8(bytes1("0"));
        consent.validUntil = uint32(bytes4(data[2:6]));
        consent.nonce = uint64(bytes8(data[6:14]));
        consent.deadline = uint64(bytes8(data[14:22]));
        consent.agentKey = bytes32(data[22:54]);
        consent.nullifier = uint256(bytes32(data[54:86]));
        consent.agentSignature = data[SIGNATURES_AT:split];
        consent.ownerSignature = data[split:];
    }
}
