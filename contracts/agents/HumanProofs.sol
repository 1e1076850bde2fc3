// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {Agent, AgentBook} from "./AgentBook.sol";
import {AgentPolicies} from "./AgentPolicies.sol";
import {AgentCredentials, IHumanProofs} from "./IHumanProofs.sol";

/// @title Answers Self Agent ID's clients
abstract contract HumanProofs is IHumanProofs {
    /// @inheritdoc IHumanProofs
    function isVerifiedAgent(bytes32 agentKey) external view returns (bool) {
        return isProofFresh(_book().ids[agentKey]);
    }

    /// @inheritdoc IHumanProofs
    function hasHumanProof(uint256 agentId) external view returns (bool) {
        return isProofFresh(agentId);
    }

    /// @inheritdoc IHumanProofs
    function sameHuman(uint256 agentIdA, uint256 agentIdB) external view returns (bool) {
        bool bothFresh = isProofFresh(agentIdA) && isProofFresh(agentIdB);
        return bothFresh && getHumanNullifier(agentIdA) == getHumanNullifier(agentIdB);
    }

    /// @inheritdoc IHumanProofs
    function getAgentId(bytes32 agentKey) external view returns (uint256) {
        return _book().ids[agentKey];
    }

    /// @inheritdoc IHumanProofs
    function agentRegisteredAt(uint256 agentId) external view returns (uint256) {
        return _book().agents[agentId].registeredAt;
    }

    /// @inheritdoc IHumanProofs
    function proofExpiresAt(uint256 agentId) external view returns (uint256) {
        return _book().agents[agentId].expiresAt;
    }

    /// @inheritdoc IHumanProofs
    function getAgentCredentials(uint256 agentId) external view returns (AgentCredentials memory credentials) {
        Agent storage agent = _book().agents[agentId];
        if (!agent.isFresh()) return credentials;
        bool clear = block.timestamp < _sanctionsClearUntil(agent);
        credentials.issuingState = _text(agent.issuer);
        credentials.nationality = _text(agent.nationality);
        credentials.olderThan = agent.olderThan;
        credentials.ofac = [clear, clear, clear];
    }

    /// @inheritdoc IHumanProofs
    function selfProofProvider() external view returns (address) {
        return address(this);
    }

    /// @inheritdoc IHumanProofs
    function getProofProvider(uint256 agentId) external view returns (address) {
        return _book().agents[agentId].owner == address(0) ? address(0) : address(this);
    }

    /// @inheritdoc IHumanProofs
    function verificationStrength() external view returns (uint8) {
        uint16 accepted = _book().documentTypes;
        if (accepted & AgentPolicies.AADHAAR != 0) return 60;
        return accepted & AgentPolicies.KYC != 0 ? 80 : 100;
    }

    /// @inheritdoc IHumanProofs
    function providerName() external pure returns (string memory) {
        return "passroot";
    }

    /// @inheritdoc IHumanProofs
    function isApprovedProvider(address provider) public view returns (bool) {
        return provider == address(this);
    }

    /// @inheritdoc IHumanProofs
    function isProofFresh(uint256 agentId) public view returns (bool) {
        return _book().agents[agentId].isFresh();
    }

    /// @inheritdoc IHumanProofs
    function getHumanNullifier(uint256 agentId) public view returns (uint256) {
        return _book().agents[agentId].nullifier;
    }

    /// @inheritdoc IHumanProofs
    function getAgentCountForHuman(uint256 nullifier) public view returns (uint256) {
        return getAgentsForNullifier(nullifier).length;
    }

    /// @inheritdoc IHumanProofs
    function getAgentsForNullifier(uint256 nullifier) public view returns (uint256[] memory ids) {
        ids = _book().recent[nullifier];
        uint256 count = 0;
        for (uint256 i = 0; i < ids.length; ++i) {
            if (!isProofFresh(ids[i])) continue;
            ids[count] = ids[i];
            ++count;
        }
        assembly ("memory-safe") {
            mstore(ids, count)
        }
    }

    function _book() internal view virtual returns (AgentBook storage);

    function _sanctionsClearUntil(Agent storage agent) internal view returns (uint40) {
        if (!agent.sanctionsChecked) return 0;
        uint40 aged = agent.provenAt + _book().sanctionsLifetime;
        return aged < agent.expiresAt ? aged : agent.expiresAt;
    }

    function _text(bytes3 country) private pure returns (string memory text) {
        if (country != 0) return string(bytes.concat(country));
    }
}
