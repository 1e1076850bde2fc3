// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {ECDSA} from "@openzeppelin/contracts/utils/cryptography/ECDSA.sol";
import {MessageHashUtils} from "@openzeppelin/contracts/utils/cryptography/MessageHashUtils.sol";
import {SignatureChecker} from "@openzeppelin/contracts/utils/cryptography/SignatureChecker.sol";
import {Consent} from "./AgentRequests.sol";
import {Ed25519} from "./Ed25519.sol";
import {IAgentIdentity} from "./IAgentIdentity.sol";
import {IAgentRegistry} from "./IAgentRegistry.sol";

/// @title The EIP-712 messages of the registry, in ERC-8004's domain
library AgentSignatures {
    bytes32 private constant DOMAIN_TYPE = keccak256(
        "EIP712Domain(string name,string version,uint256 chainId,address verifyingContract)"
    );
    bytes32 private constant CONSENT_TYPE = keccak256(
        "AgentConsent(bytes32 agentKey,address owner,uint256 nullifier,uint8 minAge,bool sanctions,"
        "uint32 validUntil,uint64 nonce,uint64 deadline)"
    );
    bytes32 private constant WALLET_TYPE = keccak256(
        "AgentWalletSet(uint256 agentId,address newWallet,address owner,uint256 deadline)"
    );

    /// @notice Reverts unless the agent's key and the owner both signed. The holder of a proof can name any address as
    /// its user, so without the owner's signature anyone could be made to look like the owner of any agent.
    /// @dev A key with 12 leading zero bytes is an address. Any other is an Ed25519 key, which signs the same digest.
    function checkConsent(Consent memory consent, address owner, uint256 minAge, bool sanctions) internal view {
        bytes32 key = consent.agentKey;
        bytes memory terms = abi.encode(CONSENT_TYPE, key, owner, consent.nullifier, minAge, sanctions);
        bytes32 digest = _digest(bytes.concat(terms, abi.encode(consent.validUntil, consent.nonce, consent.deadline)));

        bool agreed =
            uint256(key) > type(uint160).max
                ? Ed25519.verify(key, bytes.concat(digest), consent.agentSignature)
                : _signed(address(uint160(uint256(key))), digest, consent.agentSignature);
        if (!agreed) revert IAgentRegistry.InvalidAgentConsent(key);
        if (uint256(key) != uint160(owner) && !_signed(owner, digest, consent.ownerSignature)) {
            revert IAgentRegistry.InvalidOwnerConsent(owner);
        }
    }

    function checkWallet(
        uint256 agentId,
        address wallet,
        address owner,
        uint256 deadline,
        bytes memory signature
    ) internal view {
        bytes32 digest = _digest(abi.encode(WALLET_TYPE, agentId, wallet, owner, deadline));
        if (!_signed(wallet, digest, signature)) revert IAgentIdentity.InvalidWalletSignature(wallet);
    }

    /// @dev ECDSA comes first whether or not the account has code, as one that delegates (EIP-7702) has both.
    function _signed(address account, bytes32 digest, bytes memory signature) private view returns (bool) {
        (address recovered, ECDSA.RecoverError fault, ) = ECDSA.tryRecover(digest, signature);
        if (fault == ECDSA.RecoverError.NoError && recovered == account) return true;
        return SignatureChecker.isValidERC1271SignatureNow(account, digest, signature);
    }

    function _digest(bytes memory message) private view returns (bytes32) {
        bytes32 domain = keccak256(
            abi.encode(DOMAIN_TYPE, keccak256("ERC8004IdentityRegistry"), keccak256("1"), block.chainid, address(this))
        );
        return MessageHashUtils.toTypedDataHash(domain, keccak256(message));
    }
}
