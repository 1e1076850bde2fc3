// SPDX-License-Identifier: MIT
pragma solidity 0.8.28;

import {Bytes} from "@openzeppelin/contracts/utils/Bytes.sol";
import {IX509Errors} from "../interfaces/IX509Errors.sol";
import {Der} from "./Der.sol";
import {KeyHashes} from "./KeyHashes.sol";

/// @param curve Its name, left-aligned.
/// @param point x and then y, each as long as the curve's field.
struct EcKey {
    bytes32 curve;
    bytes point;
}

/// @title Reads a public key on a NIST or Brainpool curve, and hashes it as the SDK does
/// @notice Whether the point is on the curve is left to whatever verifies its signatures.
library EcKeys {
    using Der for Der.Reader;

    /// @param size The bytes of a coordinate.
    /// @param id The content of its object identifier.
    /// @param fingerprint What `_fingerprint` makes of its parameters.
    struct Curve {
        bytes32 name;
        uint256 size;
        bytes id;
        bytes32 fingerprint;
    }

    // Object identifiers: 1.2.840.10045.2.1 and 1.2.840.10045.1.1.
    bytes private constant EC_PUBLIC_KEY = hex"2a8648ce3d0201";
    bytes private constant PRIME_FIELD = hex"2a8648ce3d0101";
    bytes1 private constant UNCOMPRESSED = 0x04;

    function isEcKey(bytes memory publicKeyInfo) internal pure returns (bool) {
        Der.Reader memory algorithm = Der.open(publicKeyInfo, Der.SEQUENCE).enter(Der.SEQUENCE);
        return Bytes.equal(algorithm.readIdentifier(), EC_PUBLIC_KEY);
    }

    /// @notice The key of a SubjectPublicKeyInfo for which `isEcKey` holds. Reverts on a curve that is unknown or
    /// under 224 bits, and on a compressed point.
    function parse(bytes memory publicKeyInfo) internal pure returns (EcKey memory) {
        Der.Reader memory info = Der.open(publicKeyInfo, Der.SEQUENCE);
        Der.Reader memory algorithm = info.enter(Der.SEQUENCE);
        algorithm.enter(Der.OBJECT_IDENTIFIER);
        Curve memory curve = _readCurve(algorithm);
        bytes memory point = info.enterBits().rest();
        info.finish();
        if (point.length != 1 + 2 * curve.size || point[0] != UNCOMPRESSED) revert IX509Errors.UnsupportedPublicKey();
        return EcKey(curve.name, Bytes.slice(point, 1));
    }

    /// @notice The SDK's `hashEcKey`: the curve's name in 31 bytes, then x, then y.
    function hash(EcKey memory key) internal pure returns (uint256) {
        uint256 size = key.point.length / 2;
        uint256 withX = KeyHashes.absorb(uint256(key.curve) >> 8, Bytes.slice(key.point, 0, size));
        return KeyHashes.absorb(withX, Bytes.slice(key.point, size));
    }

    function _readCurve(Der.Reader memory algorithm) private pure returns (Curve memory) {
        bytes memory id;
        bytes32 fingerprint;
        if (algorithm.peek() == Der.SEQUENCE) fingerprint = _fingerprint(algorithm.enterLast(Der.SEQUENCE));
        else id = algorithm.enterLast(Der.OBJECT_IDENTIFIER).rest();

        Curve[9] memory curves = _curves();
        for (uint256 i = 0; i < curves.length; ++i) {
            if (curves[i].fingerprint == fingerprint || Bytes.equal(curves[i].id, id)) return curves[i];
        }
        revert IX509Errors.UnsupportedPublicKey();
    }

    /// @dev Doc 9303 has keys spell their curve out (RFC 3279, 2.3.5). The generator counts too: whoever may choose
    /// it can make any public key their own. The seed and the cofactor are optional, and decide nothing.
    function _fingerprint(Der.Reader memory parameters) private pure returns (bytes32) {
        uint256 version = parameters.readNumber();
        Der.Reader memory field = parameters.enter(Der.SEQUENCE);
        if (version != 1 || !Bytes.equal(field.readIdentifier(), PRIME_FIELD)) {
            revert IX509Errors.UnsupportedPublicKey();
        }
        Der.Reader memory equation = parameters.enter(Der.SEQUENCE);
        bytes[5] memory numbers;
        numbers[0] = field.readUnsigned();
        field.finish();
        numbers[1] = Der.trimZeros(equation.enter(Der.OCTET_STRING).rest());
        numbers[2] = Der.trimZeros(equation.enter(Der.OCTET_STRING).rest());
        if (!equation.isDone()) equation.enterLast(Der.BIT_STRING);
        numbers[3] = parameters.enter(Der.OCTET_STRING).rest();
        numbers[4] = parameters.readUnsigned();
        if (!parameters.isDone()) parameters.enterLast(Der.INTEGER);
        return keccak256(abi.encode(numbers));
    }

    /// @dev The curves of FIPS 186 and RFC 5639. A test enrols a key on each, as OpenSSL names it and spells it out.
    function _curves() private pure returns (Curve[9] memory) {
        // prettier-ignore
        return [
            Curve("P-224", 28, hex"2b81040021", 0xcee8809525cf90eeaa051490e25483096800d8505b96b5fdbd7a1ccba4cc9850),
            Curve("P-256", 32, hex"2a8648ce3d030107", 0x5e7cd5d6bd289d93d775ef26e8572bfceea3b9b8e770900ccf8c0154f3d29f28),
            Curve("P-384", 48, hex"2b81040022", 0x3b24b915042e0fe9866135c7000a03a937ed5166f36d25249a885f75c36b71b2),
            Curve("P-521", 66, hex"2b81040023", 0xd5167a0c38116b92bf400760e73ce92ccfb5cc2d131f973add609aea37019131),
            Curve("brainpoolP224r1", 28, hex"2b2403030208010105", 0x52ebbdadf2b6a73ddad66b9a6d6fd8e260177ae681c6ae58a319b4252c9feebc),
            Curve("brainpoolP256r1", 32, hex"2b2403030208010107", 0xa2939656281eef57afb205eb6afdd79c657ae3e68adfd57ad6d38969989d987c),
            Curve("brainpoolP320r1", 40, hex"2b2403030208010109", 0x7946f8bda5e79a56179a44d96b128b3f492fb39c3c0363a813c27a57ecf1164d),
            Curve("brainpoolP384r1", 48, hex"2b240303020801010b", 0xe9d8039d20f917adc498724936a34cee6d4622092e3f7046480ff398b4c05230),
            Curve("brainpoolP512r1", 64, hex"2b240303020801010d", 0x1cd909444fd634415f8d076f066a6a0a69abef5acdd781568d464f286c66a756)
        ];
    }
}
