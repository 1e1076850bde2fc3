// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {PoseidonT3} from "../crypto/PoseidonT3.sol";
import {CountryRule, IPolicyStore, Policy} from "../interfaces/IPolicyStore.sol";
import {Calendar} from "../libraries/Calendar.sol";
import {CountrySet} from "../libraries/CountrySet.sol";

/// @title What makes a policy valid, and the signal that stands for it
library Policies {
    // The modes of a country rule. Between the two is "one of".
    uint8 internal constant ANY_COUNTRY = 0;
    uint8 internal constant NONE_OF = 2;

    uint256 private constant ALL_REVEALS = 0x7f;
    uint256 private constant ALL_SANCTIONS_TREES = 0x07;

    /// @notice Reverts unless every rule is well formed and names only the document types in the mask `knownTypes`.
    function check(Policy memory policy, uint256 knownTypes) internal pure {
        if (policy.maxAge != 0 && policy.minAge > policy.maxAge) {
            revert IPolicyStore.InvalidAgeRange(policy.minAge, policy.maxAge);
        }
        _checkDates(policy.bornFrom, policy.bornTo);
        _checkDates(policy.expiresFrom, policy.expiresTo);
        _checkCountries(policy.nationality);
        _checkCountries(policy.issuer);
        _checkMask(policy.documentTypes, knownTypes);
        _checkMask(policy.reveal, ALL_REVEALS);
        _checkMask(policy.sanctions, ALL_SANCTIONS_TREES);
    }

    /// @notice The signal of a policy that passed `check`, which keeps each rule within its bits.
    function hash(Policy memory policy) internal pure returns (uint256) {
        uint256 rules = policy.minAge;
        rules = (rules << 8) | policy.maxAge;
        rules = (rules << 32) | policy.bornFrom;
        rules = (rules << 32) | policy.bornTo;
        rules = (rules << 32) | policy.expiresFrom;
        rules = (rules << 32) | policy.expiresTo;
        rules = (rules << 2) | policy.nationality.mode;
        rules = (rules << 2) | policy.issuer.mode;
        rules = (rules << 16) | policy.documentTypes;
        rules = (rules << 7) | policy.reveal;
        rules = (rules << 3) | policy.sanctions;
        rules = (rules << 1) | (policy.allowExpired ? 1 : 0);
        uint256[2] memory sets = [
            CountrySet.root(policy.nationality.countries),
            CountrySet.root(policy.issuer.countries)
        ];
        return PoseidonT3.hash([rules, PoseidonT3.hash(sets)]);
    }

    function _checkDates(uint32 from, uint32 to) private pure {
        bool valid = (from == 0 || Calendar.isDate(from)) && (to == 0 || (Calendar.isDate(to) && from <= to));
        if (!valid) revert IPolicyStore.InvalidDateRange(from, to);
    }

    function _checkCountries(CountryRule memory rule) private pure {
        uint256 count = rule.countries.length;
        if (rule.mode > NONE_OF || (rule.mode == ANY_COUNTRY) != (count == 0)) {
            revert IPolicyStore.InvalidCountryRule(rule.mode, count);
        }
        for (uint256 i = 0; i < count; ++i) {
            if (!CountrySet.isCode(rule.countries[i])) revert IPolicyStore.InvalidCountry(rule.countries[i]);
        }
    }

    function _checkMask(uint256 mask, uint256 allowed) private pure {
        if (mask & ~allowed != 0) revert IPolicyStore.InvalidMask(mask, allowed);
    }
}
