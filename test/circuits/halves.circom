pragma circom 2.1.6;

include "../../circuits/gadgets/range.circom";

// Unpack with two fields of one width. A row of parameters cannot hold an array.
template Halves(BITS) {
    signal input in;
    signal output fields[2] <== Unpack(2, [BITS, BITS])(in);
}
