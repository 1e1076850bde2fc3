import { expect } from "chai";
import { BrowserProvider, ContractFactory, type Contract } from "ethers";
import { artifacts, config, ethers } from "hardhat";
import { createProvider } from "hardhat/internal/core/providers/construction";
import manifest from "../../circuits/manifest.json";
import { FIELD_ORDER } from "../../sdk/encoding/field";
import type { Proof } from "../../sdk/encoding/proof";
import { deployStack, type Stack } from "../support/stack";
import { withChain } from "./chain";
import { proveCredential, withSignal } from "./scenario";

const Q = 21888242871839275222246405745257275088696311157297823662689037894645226208583n;
const [DEV, SOLO, CEREMONY] = [0, 1, 2];
const { verificationKey: KEY, provingKeyHash } = manifest.circuits.registerKyc;

type G2 = readonly (readonly (string | bigint)[])[];
const negate = ([x, y]: G2) => [x, y.map((part) => Q - BigInt(part))] as unknown as Proof["b"];

const GENERATOR = [
  [
    11559732032986387107991004021392285783925812861821192530917403151452391805634n,
    10857046999023057135944570762232829481370756359578518086990519993285655852781n,
  ],
  [
    4082367875863433681332203403145435568316851327593401208105741076214120093531n,
    8495653923123431417604973247489272438418190587263600148770280649306958101930n,
  ],
] as const;

/** On the twist, and outside the group of prime order. */
const OUTSIDE_GROUP = [
  [0n, 1n],
  [
    15975588672102553735566230729081043132501226101599136527557730645158523614371n,
    3610091866386166428467545612961983990332663701371483510632385378352395651980n,
  ],
] as const;

const ZERO_G2 = [
  [0n, 0n],
  [0n, 0n],
] as const;

describe("Groth16Verifier", () => {
  let stack: Stack, verifier: Contract, proof: Proof;

  withChain(async () => {
    stack = await deployStack();
    ({ proof } = await proveCredential(stack, "kyc"));
    const address = await stack.hub.registerVerifier(4, ethers.encodeBytes32String("registerKyc"));
    verifier = await ethers.getContractAt("Groth16Verifier", address);
  });

  const verify = ({ a, b, c, pubSignals }: Proof) => verifier.verifyProof(a, b, c, pubSignals);

  it("reports the manifest's key, grade and proving key", async () => {
    const { alpha, beta, gamma, delta, ic } = KEY;
    expect((await verifier.verificationKey()).toArray(true).flat(3).map(String)).to.deep.equal(
      [alpha, beta, gamma, delta, ic].flat(3),
    );
    expect([await verifier.grade(), await verifier.signalCount()]).to.deep.equal([DEV, 5]);
    expect(await verifier.provingKeyHash()).to.equal(provingKeyHash);
  });

  describe("a proof", () => {
    it("holds, and holds with A and B negated, so its bytes identify nothing", async () => {
      expect(await verify(proof)).to.equal(true);
      expect(await verify({ ...proof, a: [proof.a[0], Q - proof.a[1]], b: negate(proof.b) })).to.equal(true);
    });

    it("fails with any signal changed or zeroed, or any two swapped", async () => {
      for (const [i, first] of proof.pubSignals.entries()) {
        expect(await verify(withSignal(proof, i, () => first + 1n))).to.equal(false);
        expect(await verify(withSignal(proof, i, () => 0n))).to.equal(false);
        for (const [j, second] of proof.pubSignals.slice(0, i).entries()) {
          expect(
            await verify(
              withSignal(
                withSignal(proof, i, () => second),
                j,
                () => first,
              ),
            ),
          ).to.equal(false);
        }
      }
    });

    it("reverts on a signal at or above the field's order, and not just below it", async () => {
      for (const [i, signal] of proof.pubSignals.entries()) {
        expect(await verify(withSignal(proof, i, () => FIELD_ORDER - 1n))).to.equal(false);
        for (const value of [FIELD_ORDER, FIELD_ORDER + signal]) {
          await expect(verify(withSignal(proof, i, () => value)))
            .to.be.revertedWithCustomError(verifier, "SignalOutOfField")
            .withArgs(i, value);
        }
      }
    });

    it("reverts on a signal too few, or a zero too many", async () => {
      for (const pubSignals of [proof.pubSignals.slice(1), [...proof.pubSignals, 0n]]) {
        await expect(verify({ ...proof, pubSignals }))
          .to.be.revertedWithCustomError(verifier, "WrongSignalCount")
          .withArgs(pubSignals.length, 5);
      }
    });

    const BAD_POINTS: Record<string, (good: Proof) => Partial<Proof>> = {
      "all points zero": () => ({ a: [0n, 0n], b: ZERO_G2, c: [0n, 0n] }),
      "A off the curve": ({ a }) => ({ a: [a[0], a[1] + 1n] }),
      "A's x not reduced": ({ a }) => ({ a: [a[0] + Q, a[1]] }),
      "A's y not reduced": ({ a }) => ({ a: [a[0], a[1] + Q] }),
      "A's y such that its negation wraps to the true one": ({ a }) => ({ a: [a[0], 2n ** 256n + a[1] - Q] }),
      "B in snarkjs's order": ({ b }) => ({
        b: [
          [b[0][1], b[0][0]],
          [b[1][1], b[1][0]],
        ],
      }),
      "B outside the group": () => ({ b: OUTSIDE_GROUP }),
      "C off the curve": ({ c }) => ({ c: [c[0], c[1] + 1n] }),
    };
    for (const [name, change] of Object.entries(BAD_POINTS)) {
      it(`fails with ${name}`, async () => {
        expect(await verify({ ...proof, ...change(proof) })).to.equal(false);
      });
    }
  });

  describe("a key", () => {
    const deploy = (change: object, grade = DEV) =>
      ethers.deployContract("Groth16Verifier", [{ ...KEY, ...change }, grade, provingKeyHash]);

    const BAD_KEYS: [name: string, change: object, error: string][] = [
      ["delta = gamma", { gamma: KEY.delta }, "ForgeableKey"],
      ["delta = -gamma", { gamma: negate(KEY.delta) }, "ForgeableKey"],
      ["delta = the generator", { delta: GENERATOR }, "ForgeableKey"],
      ["beta = gamma", { beta: KEY.gamma }, "ForgeableKey"],
      ["beta = -gamma", { beta: negate(KEY.gamma) }, "ForgeableKey"],
      ["beta = delta", { beta: KEY.delta }, "ForgeableKey"],
      ["a zero alpha", { alpha: [0, 0] }, "InvalidKeyPoint"],
      ["an alpha that is not reduced", { alpha: [1n + Q, 2] }, "InvalidKeyPoint"],
      ["a last point off the curve", { ic: KEY.ic.with(-1, ["1", "3"]) }, "InvalidKeyPoint"],
      ["a zero beta", { beta: ZERO_G2 }, "InvalidKeyPoint"],
      ["a zero gamma", { gamma: ZERO_G2 }, "InvalidKeyPoint"],
      ["a zero delta", { delta: ZERO_G2 }, "InvalidKeyPoint"],
      ["a beta off the curve", { beta: [KEY.beta[0], KEY.delta[1]] }, "InvalidKeyPoint"],
      ["a delta outside the group", { delta: OUTSIDE_GROUP }, "InvalidKeyPoint"],
      ["no signals", { ic: KEY.ic.slice(0, 1) }, "KeyHasNoSignals"],
      ["more points than a contract's code can hold", { ic: Array(380).fill(KEY.alpha) }, "KeyNotStored"],
    ];
    for (const [name, change, error] of BAD_KEYS) {
      it(`is refused with ${name}`, async () => {
        await expect(deploy(change)).to.be.revertedWithCustomError(verifier, error);
      });
    }

    for (const [circuit, { verificationKey }] of Object.entries(manifest.circuits)) {
      it(`is refused if it is the dev key of ${circuit} under a better grade`, async () => {
        for (const grade of [SOLO, CEREMONY]) {
          await expect(deploy(verificationKey, grade))
            .to.be.revertedWithCustomError(verifier, "DevKeyMisgraded")
            .withArgs(grade);
        }
      });
    }

    const LEAST_GRADES = { 1337: DEV, 11142220: SOLO, 11155111: SOLO, 42220: CEREMONY, 987654321: CEREMONY };
    for (const [chainId, least] of Object.entries(LEAST_GRADES)) {
      it(`needs at least grade ${least} on chain ${chainId}`, async () => {
        // A second chain in this process, under another id.
        const hardhat = { ...config.networks.hardhat, chainId: Number(chainId) };
        const chain = await createProvider({ ...config, networks: { ...config.networks, hardhat } }, "hardhat");
        const { abi, bytecode } = await artifacts.readArtifact("Groth16Verifier");
        const factory = new ContractFactory(abi, bytecode);
        const provider = new BrowserProvider(chain);
        for (const grade of [DEV, SOLO, CEREMONY]) {
          const key = grade === DEV ? KEY : { ...KEY, beta: KEY.delta, delta: KEY.beta };
          const created = provider.call(await factory.getDeployTransaction(key, grade, provingKeyHash));
          const outcome = await created.then(
            () => "deployed",
            (error) => error.data,
          );
          const refusal = verifier.interface.encodeErrorResult("GradeNotAllowed", [grade, chainId]);
          expect(outcome).to.equal(grade < least ? refusal : "deployed");
        }
      });
    }
  });
});
