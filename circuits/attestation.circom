pragma circom 2.1.6;

include "circomlib/circuits/bitify.circom";
include "gadgets/base64url.circom";
include "gadgets/rsa.circom";
include "gadgets/sha256.circom";
include "gadgets/token-claims.circom";

// Proves that an RSA-2048 key signed a Confidential Space token (RS256) for a stable, non-debug image, with these claims.
// The verifier must check that Google certified the key, that the image is allowed, the nonce and the time.
//
// The token's header is kilobytes of certificates, so hashing resumes from the state before the block in which the
// header ends. That state is the prover's word, yet it gives no freedom: to reach a signed digest from it with other
// bytes would take a collision or a preimage of the compression function. `tail` is therefore the true end of the signed
// text, and as that text has one dot, all after the dot is the whole payload.
//
// Public signals, in order: keyHash, the upper and lower halves of the image digest, those of the nonce, issuedAt.
template Attestation(PAYLOAD_CHARS) {
    // Up to 63 bytes of header and the dot, the payload, and nine bytes of padding.
    var BLOCKS = (64 + PAYLOAD_CHARS + 9 + 63) \ 64;
    var TAIL_BYTES = sha256Capacity(BLOCKS);

    signal input midstate[8], priorBlocks, tail[TAIL_BYTES], tailLength, dotOffset;
    signal input signature[64], modulus[64];

    signal output keyHash, imageDigest[2], nonce[2], issuedAt;

    signal start[8][32];
    for (var i = 0; i < 8; i++) start[i] <== Num2Bits(32)(midstate[i]);
    Fits(12)(priorBlocks);
    signal digest[8] <== Sha256From(BLOCKS)(start, priorBlocks, tail, tailLength);
    RsaPkcs1Sha256(2048)(signature, modulus, 65537, digest, 0);
    keyHash <== RsaKeyHash(2048)(modulus, 65537);

    // Decoding bounds the payload's length, so it runs from the dot to the very end of the signed text.
    // The compiler warns that the shift cannot reach the tail's last bytes: they lie past that end, so are proved zeros.
    signal fromDot[1 + PAYLOAD_CHARS] <== ShiftWithin(TAIL_BYTES, 1 + PAYLOAD_CHARS, 6)(tail, dotOffset);
    fromDot[0] === 0x2e;
    var encoded[PAYLOAD_CHARS];
    for (var i = 0; i < PAYLOAD_CHARS; i++) encoded[i] = fromDot[1 + i];
    signal payload[PAYLOAD_CHARS \ 4 * 3] <== Base64UrlDecode(PAYLOAD_CHARS)(encoded, tailLength - dotOffset - 1);

    (imageDigest, nonce, issuedAt) <== ConfidentialSpaceClaims(PAYLOAD_CHARS \ 4 * 3)(payload);
}
