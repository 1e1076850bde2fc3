import { bn254 } from "@noble/curves/bn254";
import { expect } from "chai";
import type { Contract } from "ethers";
import fc from "fast-check";
import { ethers } from "hardhat";
import { encodeUserContext } from "../../sdk/encoding/context";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import { policyToStruct, type Policy } from "../../sdk/encoding/policy";
import { encodeProofPayload, type Proof } from "../../sdk/encoding/proof";
import type { Disclosure } from "../../sdk/encoding/statement";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { readRecording } from "../../sdk/testing/recordings";
import { deployStack } from "../support/stack";
import { withChain } from "./chain";
import { deployGeneratedVerifier } from "./generated-verifier";
import { GAS, splices, tryMutants } from "./mutants";
import { deployConsumer, disclose, postSnapshot, registerPerson, submit, withSignal } from "./scenario";
import { outcomeOf } from "./signer-certificates";

const { Fp, Fp2, Fr } = bn254.fields;
const Q = Fp.ORDER;
const { concat, getBytes, hexlify } = ethers;

/** Every rule at once, each with a value of its own, so that circuit, hub and SDK must pack all of them alike. */
const EVERY_RULE: Policy = {
  minAge: 18,
  maxAge: 99,
  birthDate: { from: "1950-01-02", to: "2000-03-04" },
  expiry: { from: "2030-05-06", to: "2050-07-08" },
  nationality: { in: ["ABW", "UTO", "ZWE"] },
  issuer: { out: ["IRN", "PRK"] },
  documentTypes: ["passport", "kyc"],
  reveal: ["nationality", "name"],
  sanctions: ["number", "nameAndBirthYear"],
  allowExpired: true,
};

const timesG1 = ([x, y]: Proof["a"], by: bigint): Proof["a"] => {
  const point = bn254.G1.Point.fromAffine({ x, y }).multiplyUnsafe(by).toAffine();
  return [point.x, point.y];
};
// prettier-ignore
const fromG2 = ({ x, y }): Proof["b"] => [[x.c1, x.c0], [y.c1, y.c0]];
const timesG2 = ([x, y]: Proof["b"], by: bigint) =>
  fromG2(
    bn254.G2.Point.fromAffine({ x: { c0: x[1], c1: x[0] }, y: { c0: y[1], c1: y[0] } })
      .multiplyUnsafe(by)
      .toAffine(),
  );
const reshaped = (proof: Proof, by: bigint) => ({ ...proof, a: timesG1(proof.a, Fr.inv(by)), b: timesG2(proof.b, by) });

/** A point of the twist. Only one in about 2^254 of them is in the group. */
function twistPoint(c0: bigint): Proof["b"] {
  const x = { c0, c1: 1n };
  const square = Fp2.add(Fp2.mul(Fp2.sqr(x), x), bn254.G2.CURVE.b);
  const isSquare = Fp.pow(Fp.add(Fp.sqr(square.c0), Fp.sqr(square.c1)), (Q - 1n) / 2n) === 1n;
  return isSquare ? fromG2({ x, y: Fp2.sqrt(square) }) : twistPoint(c0 + 1n);
}

function withCoordinate(proof: Proof, index: number, change: (coordinate: bigint) => bigint): Proof {
  const old = [proof.a, proof.b, proof.c].flat(2);
  const [ax, ay, b0, b1, b2, b3, cx, cy] = old.with(index, change(old[index]));
  // prettier-ignore
  return { ...proof, a: [ax, ay], b: [[b0, b1], [b2, b3]], c: [cx, cy] };
}

function withSwap(proof: Proof, i: number, j: number): Proof {
  const signals = proof.pubSignals;
  return { ...proof, pubSignals: signals.with(i, signals[j]).with(j, signals[i]) };
}

/** Each kind of change, in every place that it can be made. `n` is a seeded scalar. */
function changesOf(proof: Proof, n: bigint): [name: string, holds: boolean, changed: Proof][] {
  const [zero, { a, b, c, pubSignals }] = [[0n, 0n] as const, proof];
  const failing: Record<string, Proof[]> = {
    "another signal": pubSignals.map((_, i) => withSignal(proof, i, (signal) => Fr.add(signal, n))),
    "a signal + p": pubSignals.map((_, i) => withSignal(proof, i, (signal) => signal + FIELD_ORDER)),
    "a signal zeroed": pubSignals.flatMap((signal, i) => (signal === 0n ? [] : [withSignal(proof, i, () => 0n)])),
    "a coordinate with a bit changed": [...Array(8).keys()].map((i) =>
      withCoordinate(proof, i, (x) => x ^ (1n << (n % 250n))),
    ),
    "a coordinate + q": [...Array(8).keys()].map((i) => withCoordinate(proof, i, (x) => x + Q)),
    "a point negated or multiplied": [n, FIELD_ORDER - 1n].flatMap((by) =>
      [{ a: timesG1(a, by) }, { b: timesG2(b, by) }, { c: timesG1(c, by) }].map((change) => ({ ...proof, ...change })),
    ),
    "points at zero": [{ a: zero }, { b: [zero, zero] }, { c: zero }, { a: zero, b: [zero, zero], c: zero }].map(
      (change) => ({ ...proof, ...change }) as Proof,
    ),
    "A and C swapped": [{ ...proof, a: c, c: a }],
    "B outside the group": [{ ...proof, b: twistPoint(n) }],
  };
  return [
    ["no change", true, proof],
    ["A and B negated", true, reshaped(proof, FIELD_ORDER - 1n)],
    ["A and B scaled", true, reshaped(proof, n)],
    ...Object.entries(failing).flatMap(([name, all]) =>
      all.map((each, i): [string, boolean, Proof] => [`${name}, ${i}`, false, each]),
    ),
  ];
}

describe("real proofs and their mutants", () => {
  let hub: Contract, errorsOf: Contract[], consumer: Contract, parsers: Contract, good: Disclosure;

  withChain(async () => {
    const stack = await deployStack();
    ({ hub } = stack);
    const identity = await registerPerson(stack, "kyc");
    await postSnapshot(stack.registries.kyc);
    consumer = await deployConsumer(hub);
    await hub.setPolicy(policyToStruct(EVERY_RULE));
    await consumer.setConfigId(await hub.setPolicy.staticCall(policyToStruct(EVERY_RULE)));
    good = await disclose(stack, identity, consumer, { policy: EVERY_RULE, userData: "0xc0ffee" });
    parsers = await ethers.deployContract("ParserHarness");
    errorsOf = [hub, stack.registries.kyc, consumer];
  });

  describe("before our verifier and the one that snarkjs generates", () => {
    const PROOFS = {
      disclose: () => good.proof,
      registerRsa2048: () => readRecording("registerRsa2048"),
      attestation: () => readRecording("firstUpdate"),
    };

    /** What ours and theirs say of a proof. Where theirs says no to a signal outside the field, ours reverts. */
    async function judgesOf(circuit: string) {
      const { verificationKey, provingKeyHash } = manifestEntry(circuit);
      const ours = await ethers.deployContract("Groth16Verifier", [verificationKey, 0, provingKeyHash]);
      const theirs = await deployGeneratedVerifier(verificationKey);
      return async ({ a, b, c, pubSignals }: Proof) => {
        const answer = ours.verifyProof(a, b, c, pubSignals);
        const inField = pubSignals.every((signal) => signal < FIELD_ORDER);
        expect(await outcomeOf(answer, ours)).to.equal(inField ? "accepted" : "SignalOutOfField");
        return [inField && (await answer), await theirs.verifyProof(a, b, c, pubSignals)];
      };
    }

    for (const [seed, [circuit, proofOf]] of Object.entries(PROOFS).entries()) {
      it(`get the same answer under the key of ${circuit}, but for one unreduced y that only ours refuses`, async () => {
        const judge = await judgesOf(circuit);
        const [n] = fc.sample(fc.noBias(fc.bigInt(2n, FIELD_ORDER - 2n)), { seed, numRuns: 1 });
        for (const [name, holds, changed] of changesOf(proofOf(), n)) {
          expect(await judge(changed), name).to.deep.equal([holds, holds]);
        }
        // Theirs negates A's y modulo 2^256 before it reduces it.
        const wrapping = withCoordinate(proofOf(), 1, (y) => y + 2n ** 256n - 2n * Q);
        expect(await judge(wrapping)).to.deep.equal([false, true]);
      });
    }
  });

  describe("before the hub", () => {
    const send = (payload: Uint8Array | string, context: Uint8Array | string) =>
      consumer.verifySelfProof.staticCall(payload, context, GAS);
    const payloadOf = (proof = good.proof) => getBytes(encodeProofPayload("kyc", proof));
    const contextOf = () => getBytes(encodeUserContext(good.context));

    /** A splice, or a whole word at a value that upsets offsets and counts. */
    const changes = fc.oneof(
      splices(),
      fc
        .tuple(
          fc.noBias(fc.nat(99)),
          fc.constantFrom(0n, 1n, 0x20n, 0x120n, 1n << 64n, (1n << 251n) + 12n, ethers.MaxUint256),
        )
        .map(([index, word]) => (bytes: Uint8Array) => {
          const changed = Buffer.from(bytes);
          changed.set(getBytes(ethers.toBeHex(word, 32)), 32 * (index % (bytes.length >> 5)));
          return changed;
        }),
      fc
        .noBias(fc.nat(1000))
        .map((length) => (bytes: Uint8Array) => Buffer.from(bytes.subarray(0, length % bytes.length))),
    );

    it("pass under a policy with every rule, with some signals zero", async () => {
      expect(good.proof.pubSignals).to.include(0n);
      await expect(submit(consumer, good)).to.emit(hub, "ProofVerified");
    });

    it("give the hook the same output when A and B are negated", async () => {
      const logsOf = async (proof: Proof) =>
        (await (await submit(consumer, { ...good, proof })).wait()).logs.map(({ topics, data }) => [topics, data]);
      expect(await logsOf(reshaped(good.proof, FIELD_ORDER - 1n))).to.deep.equal(await logsOf(good.proof));
    });

    it("are refused with any two signals swapped", async () => {
      for (const [i, signal] of good.proof.pubSignals.entries()) {
        for (const [j, other] of good.proof.pubSignals.slice(0, i).entries()) {
          const outcome = await outcomeOf(send(payloadOf(withSwap(good.proof, i, j)), contextOf()), ...errorsOf);
          expect(outcome === "accepted", `${i} and ${j}`).to.equal(signal === other);
        }
      }
    });

    it("are refused by name with any change to the payload or the context", async () => {
      const whole = [payloadOf(), contextOf()] as const;
      await tryMutants(
        fc
          .tuple(changes, fc.boolean())
          .map(([change, first]) => (first ? [change(whole[0]), whole[1]] : [whole[0], change(whole[1])])),
        {
          runs: 150,
          errorsOf,
          call: ([payload, context]) => send(payload, context),
          accepted: (mutant) => expect(mutant.map(hexlify)).to.deep.equal(whole.map(hexlify)),
          outcomes: [
            "MalformedProof",
            "InvalidDataFormat",
            "InvalidProof",
            "ChainMismatch",
            "UserMismatch",
            "UserDataMismatch",
          ],
        },
      );
    });

    it("are read from the input just where the standard decoder reads them and writes them back", async () => {
      const coder = ethers.AbiCoder.defaultAbiCoder();
      const types = ["tuple(uint256[2], uint256[2][2], uint256[2], uint256[])"];
      const input = getBytes(concat([ethers.zeroPadBytes("0x02", 32), ethers.toBeHex(9, 32), payloadOf()]));
      const isCanonical = (bytes: Buffer) => {
        try {
          return coder.encode(types, coder.decode(types, bytes.subarray(96))) === hexlify(bytes.subarray(96));
        } catch {
          return false;
        }
      };
      await tryMutants(
        changes.map((change) => change(input)),
        {
          runs: 150,
          errorsOf: [parsers],
          call: (mutant) => parsers.input(mutant, GAS),
          accepted: (mutant, [header, proof]) => {
            const written = concat([
              coder.encode(["bytes32", "uint256", "uint256"], header),
              coder.encode(types, [proof]),
            ]);
            expect([written, header.version]).to.deep.equal([hexlify(mutant), hexlify(input.subarray(0, 32))]);
          },
          refused: (mutant, error) =>
            expect(error).to.equal(isCanonical(mutant) ? "UnsupportedVersion" : "MalformedProof"),
          outcomes: ["accepted", "MalformedProof", "UnsupportedVersion"],
        },
      );
    });

    it("have their context cut after three words, whatever it holds", async () => {
      await tryMutants(
        changes.map((change) => change(getBytes(concat([ethers.id("policy"), contextOf()])))),
        {
          runs: 40,
          errorsOf: [parsers],
          call: (mutant) => parsers.context(mutant, GAS),
          accepted: (mutant, [[policyId, chainId, user], data]) =>
            expect(concat([policyId, ethers.toBeHex(chainId, 32), user, data])).to.equal(hexlify(mutant)),
          refused: (mutant) => expect(mutant.length).to.be.below(96),
          outcomes: ["accepted", "MalformedContext"],
        },
      );
    });
  });
});
