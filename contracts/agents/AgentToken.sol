// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {IGoverned} from "../interfaces/IGoverned.sol";
import {Agent, AgentBook} from "./AgentBook.sol";
import {AgentWriter} from "./AgentWriter.sol";
import {IAgentIdentity} from "./IAgentIdentity.sol";

/// @title An agent as a soulbound token, and what its owner says of it
/// @dev The functions that always revert are virtual, or the compiler would have them pure, which their ABI is not.
/// @custom:oz-upgrades-unsafe-allow external-library-linking
abstract contract AgentToken is IAgentIdentity {
    /// @dev It stays behind when an agent is deregistered, out of reach: an owner could make it too large to delete.
    /// @custom:storage-location erc7201:passroot.storage.AgentToken
    struct TokenStorage {
        mapping(uint256 agentId => string) uris;
        mapping(uint256 agentId => string) cards;
        mapping(uint256 agentId => mapping(string key => bytes)) metadata;
    }

    bytes32 private constant TOKEN_STORAGE = 0x861dd27f3d425fad5ffacdac89f000caa6f4c161f34bac61eec0247617e65800;

    string private constant WALLET_KEY = "agentWallet";

    /// @inheritdoc IAgentIdentity
    function register() external virtual returns (uint256) {
        revert HumanProofRequired();
    }

    function register(string calldata) external virtual returns (uint256) {
        revert HumanProofRequired();
    }

    function register(string calldata, MetadataEntry[] calldata) external virtual returns (uint256) {
        revert HumanProofRequired();
    }

    function register(string calldata, string[] calldata, bytes[] calldata) external virtual returns (uint256) {
        revert HumanProofRequired();
    }

    /// @inheritdoc IAgentIdentity
    function setMetadata(uint256 agentId, string calldata metadataKey, bytes calldata metadataValue) external {
        _ownedByCaller(agentId);
        if (_isWalletKey(metadataKey)) revert ReservedMetadataKey();
        _tokenStorage().metadata[agentId][metadataKey] = metadataValue;
        emit MetadataSet(agentId, metadataKey, metadataKey, metadataValue);
    }

    /// @inheritdoc IAgentIdentity
    function updateAgentMetadata(uint256 agentId, string calldata card) external {
        _ownedByCaller(agentId);
        _tokenStorage().cards[agentId] = card;
        emit AgentMetadataUpdated(agentId);
    }

    /// @inheritdoc IAgentIdentity
    function setAgentWallet(uint256 agentId, address newWallet, uint256 deadline, bytes calldata signature) external {
        _ownedByCaller(agentId);
        AgentWriter.setWallet(_book(), agentId, newWallet, deadline, signature);
    }

    /// @inheritdoc IAgentIdentity
    function unsetAgentWallet(uint256 agentId) external {
        _ownedByCaller(agentId).wallet = address(0);
        emit MetadataSet(agentId, WALLET_KEY, WALLET_KEY, "");
    }

    function transferFrom(address, address, uint256) external virtual {
        revert Soulbound();
    }

    function safeTransferFrom(address, address, uint256) external virtual {
        revert Soulbound();
    }

    function safeTransferFrom(address, address, uint256, bytes calldata) external virtual {
        revert Soulbound();
    }

    function approve(address, uint256) external virtual {
        revert Soulbound();
    }

    function setApprovalForAll(address, bool) external virtual {
        revert Soulbound();
    }

    /// @inheritdoc IAgentIdentity
    function getMetadata(uint256 agentId, string calldata metadataKey) external view returns (bytes memory) {
        Agent storage agent = _book().agents[agentId];
        if (agent.owner == address(0)) return "";
        if (!_isWalletKey(metadataKey)) return _tokenStorage().metadata[agentId][metadataKey];
        return agent.wallet == address(0) ? bytes("") : abi.encodePacked(agent.wallet);
    }

    /// @inheritdoc IAgentIdentity
    function getAgentMetadata(uint256 agentId) external view returns (string memory card) {
        if (_book().agents[agentId].owner != address(0)) return _tokenStorage().cards[agentId];
    }

    /// @inheritdoc IAgentIdentity
    function getAgentWallet(uint256 agentId) external view returns (address) {
        return _book().agents[agentId].wallet;
    }

    /// @inheritdoc IAgentIdentity
    function isAuthorizedOrOwner(address spender, uint256 agentId) external view returns (bool) {
        return _existing(agentId).owner == spender;
    }

    /// @inheritdoc IAgentIdentity
    function locked(uint256 tokenId) external view returns (bool) {
        _existing(tokenId);
        return true;
    }

    function tokenURI(uint256 tokenId) external view returns (string memory) {
        _existing(tokenId);
        return _tokenStorage().uris[tokenId];
    }

    /// @inheritdoc IERC721
    function ownerOf(uint256 tokenId) external view returns (address) {
        return _existing(tokenId).owner;
    }

    /// @notice Counts expired agents too.
    function balanceOf(address owner) external view returns (uint256) {
        if (owner == address(0)) revert IGoverned.InvalidAddress(owner);
        return _book().balances[owner];
    }

    function getApproved(uint256 tokenId) external view returns (address) {
        _existing(tokenId);
        return address(0);
    }

    function isApprovedForAll(address, address) external pure returns (bool) {
        return false;
    }

    function name() external pure returns (string memory) {
        return "passroot agent";
    }

    function symbol() external pure returns (string memory) {
        return "AGENT";
    }

    /// @inheritdoc IAgentIdentity
    function setAgentURI(uint256 agentId, string calldata newURI) public {
        _ownedByCaller(agentId);
        _tokenStorage().uris[agentId] = newURI;
        emit URIUpdated(agentId, newURI, msg.sender);
    }

    function _book() internal view virtual returns (AgentBook storage);

    function _existing(uint256 agentId) internal view returns (Agent storage agent) {
        agent = _book().agents[agentId];
        if (agent.owner == address(0)) revert AgentUnknown(agentId);
    }

    function _ownedByCaller(uint256 agentId) internal view returns (Agent storage agent) {
        agent = _existing(agentId);
        if (agent.owner != msg.sender) revert NotAllowedForAgent(agentId, msg.sender);
    }

    function _isWalletKey(string calldata key) private pure returns (bool) {
        return keccak256(bytes(key)) == keccak256(bytes(WALLET_KEY));
    }

    function _tokenStorage() private pure returns (TokenStorage storage $) {
        assembly ("memory-safe") {
            $.slot := TOKEN_STORAGE
        }
    }
}
