// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {IERC721Metadata} from "@openzeppelin/contracts/token/ERC721/extensions/IERC721Metadata.sol";

/// @title ERC-8004's identity registry, with soulbound tokens (ERC-5192)
/// @notice An agent's id is its token's. Ids start at 1 and are never used again. A URI, a card and metadata are the
/// owner's word, and only the owner may write them.
interface IAgentIdentity is IERC721Metadata {
    struct MetadataEntry {
        string metadataKey;
        bytes metadataValue;
    }

    /// @notice An agent was registered. Its URI is empty until `URIUpdated`.
    event Registered(uint256 indexed agentId, string agentURI, address indexed owner);
    event URIUpdated(uint256 indexed agentId, string newURI, address indexed updatedBy);
    event MetadataSet(
        uint256 indexed agentId,
        string indexed indexedMetadataKey,
        string metadataKey,
        bytes metadataValue
    );
    /// @notice The agent's card was written.
    event AgentMetadataUpdated(uint256 indexed agentId);
    /// @notice A token was minted, and will never move.
    event Locked(uint256 tokenId);

    /// @notice No agent has this id, or it was deregistered.
    error AgentUnknown(uint256 agentId);
    /// @notice The caller may not do this to this agent.
    error NotAllowedForAgent(uint256 agentId, address caller);
    /// @notice A token cannot be transferred or approved.
    error Soulbound();
    /// @notice No agent is registered without a proof.
    error HumanProofRequired();
    /// @notice The key `agentWallet` is written by `setAgentWallet` alone.
    error ReservedMetadataKey();
    /// @notice The deadline has passed, or is more than five minutes ahead.
    error WalletDeadlineOutOfRange(uint256 deadline);
    /// @notice The signature is not the wallet's over this agent, owner and deadline.
    error InvalidWalletSignature(address wallet);

    /// @notice Always reverts with `HumanProofRequired`, as do its three overloads.
    function register() external returns (uint256 agentId);

    function register(string calldata agentURI) external returns (uint256 agentId);

    function register(string calldata agentURI, MetadataEntry[] calldata metadata) external returns (uint256 agentId);

    function register(
        string calldata agentURI,
        string[] calldata metadataKeys,
        bytes[] calldata metadataValues
    ) external returns (uint256 agentId);

    /// @notice Sets what `tokenURI` gives.
    function setAgentURI(uint256 agentId, string calldata newURI) external;

    function setMetadata(uint256 agentId, string calldata metadataKey, bytes calldata metadataValue) external;

    /// @notice Stores the agent's card, which is JSON.
    function updateAgentMetadata(uint256 agentId, string calldata card) external;

    /// @notice Names the account at which the agent is paid, which at first is its owner.
    /// @param signature The new wallet's (ECDSA or ERC-1271) over ERC-8004's `AgentWalletSet`.
    function setAgentWallet(uint256 agentId, address newWallet, uint256 deadline, bytes calldata signature) external;

    function unsetAgentWallet(uint256 agentId) external;

    /// @notice Empty for an unknown key or agent.
    function getMetadata(uint256 agentId, string calldata metadataKey) external view returns (bytes memory);

    /// @notice The agent's card. Empty if it has none, and for an unknown agent.
    function getAgentMetadata(uint256 agentId) external view returns (string memory);

    /// @notice Zero if it is unset, and for an unknown agent.
    function getAgentWallet(uint256 agentId) external view returns (address);

    /// @notice Whether `spender` owns the agent, as nobody can be approved. ERC-8004's reputation registry asks this.
    function isAuthorizedOrOwner(address spender, uint256 agentId) external view returns (bool);

    /// @notice True for every agent.
    function locked(uint256 tokenId) external view returns (bool);
}
