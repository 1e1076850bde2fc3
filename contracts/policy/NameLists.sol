// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {CountryRule} from "../interfaces/IPolicyStore.sol";
import {CountryTable} from "./CountryTable.sol";

/// @title Reads the lists that `PolicyBuilder` takes: names with spaces or commas between them
library NameLists {
    // The modes of a `CountryRule`.
    uint8 internal constant ONE_OF = 1;
    uint8 internal constant NONE_OF = 2;

    /// @notice No document carries this code. The suggestion may be empty.
    error UnknownCountry(string given, string suggestion);
    /// @notice The name is none of `passport`, `idCard`, `aadhaar` and `kyc`.
    error UnknownDocumentType(string given);

    /// @notice The rule that holds where both `rule` and the new one do. Its codes are in order, without repeats.
    function narrow(
        CountryRule memory rule,
        uint8 mode,
        string memory list
    ) internal pure returns (CountryRule memory) {
        bytes memory table = CountryTable.CODES;
        // For each code of the table, bit 0 tells that the old rule names it, and bit 1 that the new one does.
        bytes memory marks = new bytes(table.length / 3);
        for (uint256 i = 0; i < rule.countries.length; ++i) {
            marks[_indexOf(table, bytes.concat(rule.countries[i]))] = 0x01;
        }
        bytes[] memory names = _split(list);
        for (uint256 i = 0; i < names.length; ++i) marks[_indexOf(table, names[i])] |= 0x02;

        // An allowed code is in each list of allowed ones, and in no other.
        bytes1 allowed = bytes1((rule.mode == ONE_OF ? 1 : 0) | (mode == ONE_OF ? 2 : 0));
        bytes3[] memory codes = _marked(table, marks, allowed);
        return CountryRule(allowed != 0 ? ONE_OF : (codes.length == 0 ? 0 : NONE_OF), codes);
    }

    /// @notice The mask of the document types in the list.
    function documentTypes(string memory list) internal pure returns (uint16 mask) {
        bytes[] memory names = _split(list);
        for (uint256 i = 0; i < names.length; ++i) {
            bytes32 name = keccak256(names[i]);
            if (name == keccak256("passport")) mask |= 1 << 1;
            else if (name == keccak256("idCard") || name == keccak256("id_card")) mask |= 1 << 2;
            else if (name == keccak256("aadhaar")) mask |= 1 << 3;
            else if (name == keccak256("kyc")) mask |= 1 << 4;
            else revert UnknownDocumentType(string(names[i]));
        }
    }

    function _split(string memory list) private pure returns (bytes[] memory names) {
        bytes memory text = bytes.concat(bytes(list), " ");
        names = new bytes[](text.length / 2);
        uint256 count = 0;
        uint256 start = 0;
        for (uint256 end = 0; end < text.length; ++end) {
            if (text[end] != " " && text[end] != ",") continue;
            if (end > start) {
                bytes memory name = new bytes(end - start);
                for (uint256 i = 0; i < name.length; ++i) name[i] = text[start + i];
                names[count] = name;
                ++count;
            }
            start = end + 1;
        }
        assembly ("memory-safe") {
            mstore(names, count)
        }
    }

    /// @dev The codes whose mark is `wanted` or, if that is 0, those with any mark.
    function _marked(
        bytes memory table,
        bytes memory marks,
        bytes1 wanted
    ) private pure returns (bytes3[] memory codes) {
        codes = new bytes3[](marks.length);
        uint256 count = 0;
        for (uint256 i = 0; i < marks.length; ++i) {
            if (marks[i] == 0 || (wanted != 0 && marks[i] != wanted)) continue;
            codes[count] = _codeAt(table, i);
            ++count;
        }
        assembly ("memory-safe") {
            mstore(codes, count)
        }
    }

    function _indexOf(bytes memory table, bytes memory name) private pure returns (uint256) {
        bytes3 code = bytes3(name) == "D<<" ? bytes3("DEU") : bytes3(name);
        (uint256 low, uint256 high) = (0, name.length == 3 ? table.length / 3 : 0);
        while (low < high) {
            uint256 middle = (low + high) / 2;
            bytes3 found = _codeAt(table, middle);
            if (found == code) return middle;
            if (found < code) low = middle + 1;
            else high = middle;
        }
        revert UnknownCountry(string(name), string(_suggestion(table, name)));
    }

    /// @dev Knows the common mistakes, lower case and the two-letter forms.
    function _suggestion(bytes memory table, bytes memory name) private pure returns (bytes memory) {
        if (name.length > 3) return "";
        bytes memory padded = bytes.concat(name, "  ");
        for (uint256 i = 0; i < 3; ++i) if (padded[i] >= "a" && padded[i] <= "z") padded[i] ^= 0x20;
        bytes3 written = bytes3(padded);

        bytes memory mistakes = CountryTable.MISTAKES;
        for (uint256 i = 0; i < mistakes.length / 3; i += 2) {
            if (_codeAt(mistakes, i) == written) return bytes.concat(_codeAt(mistakes, i + 1));
        }
        bytes memory short = CountryTable.TWO_LETTERS;
        for (uint256 i = 0; i < table.length / 3; ++i) {
            bytes3 code = _codeAt(table, i);
            if (written == code || written == bytes3(bytes.concat(short[2 * i], short[2 * i + 1], " "))) {
                return bytes.concat(code);
            }
        }
        return "";
    }

    function _codeAt(bytes memory table, uint256 index) private pure returns (bytes3 code) {
        assembly ("memory-safe") {
            code := and(mload(add(add(table, 0x20), mul(index, 3))), shl(232, 0xffffff))
        }
    }
}
