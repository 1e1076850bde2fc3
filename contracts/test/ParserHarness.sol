// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {ContextHeader, InputHeader, Inputs} from "../hub/Inputs.sol";
import {GenericProofStruct} from "../interfaces/IRegisterCircuitVerifier.sol";
import {Formatter} from "../libraries/Formatter.sol";
import {EcKey, EcKeys} from "../x509/EcKeys.sol";
import {RsaKey, RsaKeys} from "../x509/RsaKeys.sol";
import {SignatureAlgorithm, SignatureAlgorithms} from "../x509/SignatureAlgorithms.sol";
import {Certificate, X509} from "../x509/X509.sol";

/// @title Shows tests what each parser reads, with no signature or proof in the way
contract ParserHarness {
    function certificate(bytes calldata der) external pure returns (Certificate memory) {
        return X509.read(der);
    }

    function country(bytes calldata name) external pure returns (bytes memory) {
        return X509.attributeOf(name, X509.COUNTRY);
    }

    function rsaKey(bytes calldata publicKeyInfo) external pure returns (RsaKey memory) {
        return RsaKeys.parse(publicKeyInfo);
    }

    /// @notice Empty for a key of another kind.
    function ecKey(bytes calldata publicKeyInfo) external pure returns (EcKey memory key) {
        if (EcKeys.isEcKey(publicKeyInfo)) key = EcKeys.parse(publicKeyInfo);
    }

    function algorithm(bytes calldata identifier) external pure returns (SignatureAlgorithm memory) {
        return SignatureAlgorithms.parse(identifier);
    }

    function input(bytes calldata data) external pure returns (InputHeader calldata, GenericProofStruct calldata) {
        return Inputs.readProof(data);
    }

    function context(bytes calldata data) external pure returns (ContextHeader calldata, bytes calldata) {
        return Inputs.readContext(data);
    }

    function parseDatePart(string calldata digits) external pure returns (uint256) {
        return Formatter.parseDatePart(digits);
    }

    function formatDateFullYear(string calldata date) external pure returns (string memory) {
        return Formatter.formatDateFullYear(date);
    }

    function dateFromDigits(uint256[6] calldata digits) external pure returns (uint256) {
        return Formatter.proofDateToUnixTimestamp(digits);
    }

    function dateFromNumbers(uint256[3] calldata date) external pure returns (uint256) {
        return Formatter.proofDateToUnixTimestampNumeric(date);
    }
}
