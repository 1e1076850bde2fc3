import { addPoint, Base8, mulPointEscalar, subOrder } from "@zk-kit/baby-jubjub";
import { derivePublicKey, signMessage, verifySignature } from "@zk-kit/eddsa-poseidon";
import { expect } from "chai";
import fc from "fast-check";
import { isEddsaSignature, type Point } from "../../sdk/documents/eddsa";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { poseidon } from "../../sdk/encoding/poseidon";

const OF_ORDER_TWO: Point = [0n, FIELD_ORDER - 1n];

function expectBoth(verdict: boolean, key: Point, message: bigint, r8: Point, s: bigint) {
  const verdicts = [isEddsaSignature(key, message, { r8, s }), verifySignature(message, { R8: r8, S: s }, key)];
  expect(verdicts).to.deep.equal([verdict, verdict]);
}

describe("EdDSA, beside the library that signs", () => {
  it("accepts what that signs, and nothing with one part changed", () => {
    const messages = fc.bigInt(0n, FIELD_ORDER - 2n);
    const property = fc.property(fc.uint8Array({ minLength: 32, maxLength: 32 }), messages, (privateKey, message) => {
      const [key, { R8, S }] = [derivePublicKey(privateKey), signMessage(privateKey, message)];
      expectBoth(true, key, message, R8, S);
      expectBoth(false, key, message + 1n, R8, S);
      expectBoth(false, key, message, R8, S + subOrder);
      expectBoth(false, key, message, addPoint(R8, OF_ORDER_TWO), S);
      expectBoth(false, key, message, [R8[0] + 1n, R8[1]], S);
      expectBoth(false, [key[0], key[1] + 1n], message, R8, S);
    });
    fc.assert(property, { seed: 8, numRuns: 4 });
  });

  it("agrees on a key outside the subgroup, and on the neutral point as R", () => {
    const [key, r8]: Point[] = [addPoint(mulPointEscalar(Base8, 5n), OF_ORDER_TWO), [0n, 1n]];
    expectBoth(true, key, 7n, r8, (8n * 5n * poseidon([...r8, ...key, 7n])) % subOrder);
  });

  it("refuses a key of small order, which the library takes and the circuit does not", () => {
    expect(verifySignature(7n, { R8: Base8, S: 1n }, OF_ORDER_TWO)).to.equal(true);
    expect(isEddsaSignature(OF_ORDER_TWO, 7n, { r8: Base8, s: 1n })).to.equal(false);
  });
});
