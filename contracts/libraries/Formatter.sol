// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

// Renamed, because a contract that imports this file whole may have a `Calendar` of its own.
import {FIELD_ORDER as PASSROOT_FIELD_ORDER} from "../constants/Field.sol";
import {Calendar as PassrootCalendar} from "./Calendar.sol";

/// @title Self's helpers for names, dates and packed bytes
library Formatter {
    uint256 internal constant MAX_FORBIDDEN_COUNTRIES_LIST_LENGTH = 40;
    uint256 internal constant SNARK_SCALAR_FIELD = PASSROOT_FIELD_ORDER;

    error InvalidDateLength();
    error InvalidYearRange();
    error InvalidMonthRange();
    error InvalidDayRange();
    error InvalidFieldElement();
    error InvalidDateDigit();

    /// @notice Splits the name field of an MRZ into the given names and the surname, with spaces between words.
    /// @dev A surname of several words stays whole, where Self garbles it.
    function formatName(string memory field) internal pure returns (string[] memory names) {
        names = new string[](2);
        names[1] = _words(bytes(field), 0);
        names[0] = _words(bytes(field), bytes(names[1]).length + 2);
    }

    /// @notice Turns YYMMDD into DD-MM-YY.
    function formatDate(string memory date) internal pure returns (string memory) {
        return _dayFirst(date, 2);
    }

    /// @notice Turns YYYYMMDD into DD-MM-YYYY.
    function formatDateFullYear(string memory date) internal pure returns (string memory) {
        return _dayFirst(date, 4);
    }

    /// @notice The bytes from `start` up to, and not including, `end`.
    /// @dev Like an array's index, a range outside the text is the caller's fault, and panics.
    function substring(string memory text, uint256 start, uint256 end) internal pure returns (string memory) {
        bytes memory part = new bytes(end - start);
        for (uint256 i = 0; i < part.length; ++i) part[i] = bytes(text)[start + i];
        return string(part);
    }

    /// @notice The value of an ASCII digit.
    function numAsciiToUint(uint256 character) internal pure returns (uint256) {
        if (character < 0x30 || character > 0x39) revert InvalidDateDigit();
        return character - 0x30;
    }

    /// @notice Reads up to 77 decimal digits, as many as always fit. No digits are 0.
    function parseDatePart(string memory digits) internal pure returns (uint256 value) {
        if (bytes(digits).length > 77) revert InvalidDateLength();
        for (uint256 i = 0; i < bytes(digits).length; ++i) value = 10 * value + numAsciiToUint(uint8(bytes(digits)[i]));
    }

    /// @notice The start of a day given as YYMMDD, in the years 2000 to 2099.
    function dateToUnixTimestamp(string memory date) internal pure returns (uint256) {
        if (bytes(date).length != 6) revert InvalidDateLength();
        return _startOf(parseDatePart(date));
    }

    /// @notice Like `dateToUnixTimestamp`, from six numbers of one digit.
    function proofDateToUnixTimestamp(uint256[6] memory digits) internal pure returns (uint256) {
        uint256 date = 0;
        for (uint256 i = 0; i < 6; ++i) {
            if (digits[i] > 9) revert InvalidDateDigit();
            date = 10 * date + digits[i];
        }
        return _startOf(date);
    }

    /// @notice The start of a day given as year, month and day.
    function proofDateToUnixTimestampNumeric(uint256[3] memory date) internal pure returns (uint256) {
        if (date[1] > 12 || date[2] > 31) revert InvalidDateDigit();
        return toTimestamp(date[0], date[1], date[2]);
    }

    /// @notice The start of a day of the years 1970 to 2100.
    function toTimestamp(uint256 year, uint256 month, uint256 day) internal pure returns (uint256) {
        if (year < 1970 || year > 2100) revert InvalidYearRange();
        if (month == 0 || month > 12) revert InvalidMonthRange();
        if (day == 0 || day > PassrootCalendar.daysInMonth(year, month)) revert InvalidDayRange();
        // Between 1970 and the start of 2100, every fourth year has a leap day.
        uint256 elapsed = 365 * (year - 1970) + (year - 1969) / 4 + day - 1;
        for (uint256 earlier = 1; earlier < month; ++earlier) elapsed += PassrootCalendar.daysInMonth(year, earlier);
        return elapsed * 1 days;
    }

    function isLeapYear(uint256 year) internal pure returns (bool) {
        return PassrootCalendar.isLeapYear(year);
    }

    /// @notice The 93 bytes that the Self app reveals of a passport.
    function fieldElementsToBytes(uint256[3] memory words) internal pure returns (bytes memory) {
        return _unpack([words[0], words[1], words[2], 0], 93);
    }

    /// @notice The 94 bytes that the Self app reveals of an ID card.
    function fieldElementsToBytesIdCard(uint256[4] memory words) internal pure returns (bytes memory) {
        return _unpack(words, 94);
    }

    /// @notice The 119 bytes that the Self app reveals of an Aadhaar.
    function fieldElementsToBytesAadhaar(uint256[4] memory words) internal pure returns (bytes memory) {
        return _unpack(words, 119);
    }

    /// @notice The inverse of `SelfUtils.packForbiddenCountriesList`. An unused place is three NUL bytes.
    function extractForbiddenCountriesFromPacked(
        uint256[4] memory words
    ) internal pure returns (string[MAX_FORBIDDEN_COUNTRIES_LIST_LENGTH] memory countries) {
        string memory joined = string(_unpack(words, 3 * countries.length));
        for (uint256 i = 0; i < countries.length; ++i) countries[i] = substring(joined, 3 * i, 3 * i + 3);
    }

    /// @dev The words from `start` up to the next double filler, or to the field's end.
    function _words(bytes memory field, uint256 start) private pure returns (string memory) {
        bytes memory words;
        for (uint256 i = start; i < field.length; ++i) {
            bool isFiller = field[i] == "<";
            if (isFiller && (i + 1 == field.length || field[i + 1] == "<")) break;
            words = bytes.concat(words, isFiller ? bytes1(" ") : field[i]);
        }
        return string(words);
    }

    /// @dev Compares text and not numbers, so that the NUL bytes of a hidden date pass.
    function _dayFirst(string memory date, uint256 yearDigits) private pure returns (string memory) {
        if (bytes(date).length != yearDigits + 4) revert InvalidDateLength();
        string memory month = substring(date, yearDigits, yearDigits + 2);
        string memory day = substring(date, yearDigits + 2, yearDigits + 4);
        if (bytes2(bytes(month)) > "12") revert InvalidMonthRange();
        if (bytes2(bytes(day)) > "31") revert InvalidDayRange();
        return string.concat(day, "-", month, "-", substring(date, 0, yearDigits));
    }

    function _startOf(uint256 shortDate) private pure returns (uint256) {
        return toTimestamp(2000 + shortDate / 10_000, (shortDate / 100) % 100, shortDate % 100);
    }

    /// @dev Each word holds 31 bytes, little-endian.
    function _unpack(uint256[4] memory words, uint256 length) private pure returns (bytes memory data) {
        for (uint256 i = 0; i < 4; ++i) if (words[i] >= SNARK_SCALAR_FIELD) revert InvalidFieldElement();
        data = new bytes(length);
        for (uint256 i = 0; i < length; ++i) data[i] = bytes32(words[i / 31])[31 - (i % 31)];
    }
}
