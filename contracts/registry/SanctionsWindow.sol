// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {FIELD_ORDER} from "../constants/Field.sol";
import {PoseidonT3} from "../crypto/PoseidonT3.sol";
import {Governed} from "../governance/Governed.sol";
import {ISanctionsWindow} from "../interfaces/ISanctionsWindow.sol";
import {Calendar} from "../libraries/Calendar.sol";

/// @title A registry's current and previous sanctions snapshots
abstract contract SanctionsWindow is ISanctionsWindow, Governed {
    /// @dev All that is known of a snapshot that was ever posted. It has a copy of the window's two times, so that
    /// checking a snapshot reads one slot.
    struct Posting {
        uint32 listDate;
        uint40 postedAt;
        uint40 replacedAt;
        bool superseded;
        bool attested;
        uint32 grace;
        uint32 maxAge;
        SanctionsRoots roots;
    }

    /// @custom:storage-location erc7201:passroot.storage.SanctionsWindow
    struct WindowStorage {
        uint256 current;
        uint256 previous;
        uint32 grace;
        uint32 maxAge;
        mapping(uint256 snapshot => Posting) postings;
    }

    bytes32 private constant WINDOW_STORAGE = 0x813e66b68ba5b977729ff6578d129c5531e948be1323f3fe1aef3be4c045dd00;

    /// @inheritdoc ISanctionsWindow
    function setSnapshot(SanctionsRoots calldata roots, uint32 listDate) external onlyRole(OPERATIONS_ROLE) {
        _postSnapshot(roots, listDate, false);
    }

    /// @inheritdoc ISanctionsWindow
    function correctListDate(uint32 listDate) external onlyRole(SECURITY_ROLE) {
        WindowStorage storage $ = _windowStorage();
        if ($.current == 0) revert SnapshotNotSet();
        _checkListDate(listDate);
        Posting storage posting = $.postings[$.current];
        emit ListDateCorrected(posting.listDate, listDate);
        posting.listDate = listDate;
        posting.attested = false;
    }

    /// @inheritdoc ISanctionsWindow
    function setSnapshotWindow(uint32 grace, uint32 maxAge) external onlyRole(SECURITY_ROLE) {
        _setSnapshotWindow(grace, maxAge);
    }

    /// @inheritdoc ISanctionsWindow
    function currentSnapshot() public view returns (Snapshot memory) {
        return _snapshot(_windowStorage().current);
    }

    /// @inheritdoc ISanctionsWindow
    function previousSnapshot() public view returns (Snapshot memory) {
        return _snapshot(_windowStorage().previous);
    }

    /// @inheritdoc ISanctionsWindow
    function snapshotWindow() external view returns (uint32 grace, uint32 maxAge) {
        WindowStorage storage $ = _windowStorage();
        return ($.grace, $.maxAge);
    }

    /// @inheritdoc ISanctionsWindow
    function checkSnapshot(uint256 snapshot) public view {
        WindowStorage storage $ = _windowStorage();
        Posting storage posting = $.postings[snapshot];
        (uint256 postedAt, uint256 replacedAt) = (posting.postedAt, posting.replacedAt);
        if (postedAt == 0) {
            if ($.current == 0) revert SnapshotNotSet();
            revert SnapshotUnknown(snapshot);
        }
        if (replacedAt != 0) {
            if (posting.superseded) revert SnapshotSuperseded(snapshot);
            uint256 endedAt = replacedAt + posting.grace;
            if (block.timestamp >= endedAt) revert SnapshotGraceOver(snapshot, endedAt);
        }
        // The previous snapshot goes on ageing, so one that was too old gets no grace by being replaced.
        uint256 expiredAt = postedAt + posting.maxAge;
        if (block.timestamp >= expiredAt) revert SnapshotTooOld(snapshot, expiredAt);
    }

    /// @inheritdoc ISanctionsWindow
    function isSnapshotAccepted(uint256 snapshot) public view returns (bool) {
        // Asking the check that proofs go through keeps the window's rules in one place.
        try this.checkSnapshot(snapshot) {
            return true;
        } catch {
            return false;
        }
    }

    /// @dev The one way into the window. The caller has decided that the roots are to be believed.
    function _postSnapshot(
        SanctionsRoots calldata roots,
        uint32 listDate,
        bool attested
    ) internal returns (uint256 snapshot) {
        WindowStorage storage $ = _windowStorage();
        uint256 outgoing = $.current;
        _checkListDate(listDate);
        uint32 currentListDate = $.postings[outgoing].listDate;
        if (listDate < currentListDate) revert ListDateGoesBack(listDate, currentListDate);

        snapshot = PoseidonT3.hash([_checked(roots.number), _checked(roots.nameAndBirthDate)]);
        snapshot = PoseidonT3.hash([snapshot, _checked(roots.nameAndBirthYear)]);
        if (snapshot != outgoing) {
            if ($.previous != 0) $.postings[$.previous].superseded = true;
            if (outgoing != 0) $.postings[outgoing].replacedAt = uint40(block.timestamp);
            $.previous = outgoing;
            $.current = snapshot;
        }
        $.postings[snapshot] = Posting(listDate, uint40(block.timestamp), 0, false, attested, $.grace, $.maxAge, roots);
        emit SnapshotPosted(snapshot, roots, listDate, attested, snapshot == outgoing);
    }

    function _setSnapshotWindow(uint32 grace, uint32 maxAge) internal {
        _checkRange(grace, 0, 1 days);
        _checkRange(maxAge, 1 hours, 90 days);
        WindowStorage storage $ = _windowStorage();
        ($.grace, $.maxAge) = (grace, maxAge);
        if ($.current != 0) ($.postings[$.current].grace, $.postings[$.current].maxAge) = (grace, maxAge);
        // The previous snapshot may clear someone who has since been listed, so it never gets more time.
        Posting storage previous = $.postings[$.previous];
        if (grace < previous.grace) previous.grace = grace;
        if (maxAge < previous.maxAge) previous.maxAge = maxAge;
        emit SnapshotWindowSet(grace, maxAge);
    }

    function _snapshot(uint256 hash) private view returns (Snapshot memory) {
        Posting storage posting = _windowStorage().postings[hash];
        return Snapshot(hash, posting.roots, posting.listDate, posting.postedAt, posting.replacedAt, posting.attested);
    }

    function _checkListDate(uint32 listDate) private view {
        if (!Calendar.isDate(listDate)) revert InvalidListDate(listDate);
        uint256 today = Calendar.dateOf(block.timestamp);
        if (listDate > today) revert ListDateInFuture(listDate, today);
    }

    function _checked(uint256 root) private pure returns (uint256) {
        if (root == 0 || root >= FIELD_ORDER) revert InvalidSanctionsRoot(root);
        return root;
    }

    function _windowStorage() private pure returns (WindowStorage storage $) {
        assembly ("memory-safe") {
            $.slot := WINDOW_STORAGE
        }
    }
}
