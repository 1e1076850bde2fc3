// Proving and verifying with snarkjs, given a key. Browsers run this too.
import { buildBn128, type Curve, type ThreadManager } from "ffjavascript";
import { groth16, type Groth16Proof } from "snarkjs";
import { FIELD_ORDER } from "../../encoding/field";
import type { Proof } from "../../encoding/proof";
import { BASE_FIELD_ORDER } from "./curve";
import type { VerificationKey } from "./manifest";
import { calculateWitness, type CircuitInput } from "./witness";

export interface LoadedKey {
  calculator: WebAssembly.Module;
  /** The key itself, or its path. */
  zkey: Uint8Array | string;
}

/** `onStep` is called now and then, also while the event loop is blocked. */
export async function proveWithKey(key: LoadedKey, input: CircuitInput, onStep?: () => void): Promise<Proof> {
  const witness = await calculateWitness(key.calculator, input);
  try {
    await sharedCurve();
    const step = (): void => onStep?.();
    const logger = { debug: step, info: step, warn: step, error: step };
    const { proof, publicSignals } = await groth16.prove(key.zkey, witness, logger);
    const pair = ([x = "", y = ""]: readonly string[] = []): [bigint, bigint] => [BigInt(x), BigInt(y)];
    return {
      a: pair(proof.pi_a),
      b: [pair(proof.pi_b[0]?.toReversed()), pair(proof.pi_b[1]?.toReversed())],
      c: pair(proof.pi_c),
      pubSignals: publicSignals.map(BigInt),
    };
  } finally {
    witness.fill(0);
  }
}

type Pair = readonly (bigint | string)[];
const g1 = (point: Pair): string[] => [...point.map(String), "1"];
const g2 = (point: readonly Pair[]): string[][] => [...point.map((pair) => pair.map(String).reverse()), ["1", "0"]];
const SCHEME = { protocol: "groth16", curve: "bn128" };

export const toSnarkjsProof = ({ a, b, c }: Proof): Groth16Proof => ({
  ...SCHEME,
  pi_a: g1(a),
  pi_b: g2(b),
  pi_c: g1(c),
});

/** Refuses all that the EVM would: snarkjs alone does not check the count of signals, coordinates or the subgroup. */
export async function verifyWithKey(key: VerificationKey, proof: Proof): Promise<boolean> {
  const { a, b, c, pubSignals } = proof;
  const below = (order: bigint) => (value: bigint) => value >= 0n && value < order;
  if (pubSignals.length !== key.ic.length - 1 || !pubSignals.every(below(FIELD_ORDER))) return false;
  const points = [a, b.flat(), c];
  if (!points.every((point) => point.every(below(BASE_FIELD_ORDER)) && point.some((value) => value !== 0n)))
    return false;

  const { G2 } = await sharedCurve();
  if (!G2.isZero(G2.timesScalar(G2.fromObject(b.map((pair) => pair.toReversed())), FIELD_ORDER))) return false;

  return groth16.verify(
    {
      ...SCHEME,
      vk_alpha_1: g1(key.alpha),
      vk_beta_2: g2(key.beta),
      vk_gamma_2: g2(key.gamma),
      vk_delta_2: g2(key.delta),
      IC: key.ic.map(g1),
    },
    pubSignals.map(String),
    toSnarkjsProof(proof),
  );
}

let lastCurve: Promise<unknown> = Promise.resolve();
const released = new WeakSet<ThreadManager>();

/** The curve that snarkjs will use. Calls take turns: two at once would each start a set of threads. */
export function sharedCurve(): Promise<Curve> {
  const curve = lastCurve.then(async () => {
    const built = await buildBn128();
    if (!released.has(built.tm)) releaseIdleThreads(built.tm);
    released.add(built.tm);
    return built;
  });
  lastCurve = curve.catch(() => undefined);
  return curve;
}

/**
 * Lets a thread keep the process alive only while it has a task. Ending the threads instead would cost their start-up on
 * every proof, and would break any other user of snarkjs in the process, since all share them.
 */
function releaseIdleThreads(manager: ThreadManager): void {
  const dispatch = manager.processWorks.bind(manager);
  manager.processWorks = () => {
    dispatch();
    // The web-worker package keeps Node's own Worker under this symbol.
    manager.workers.forEach((worker, i) => worker[Symbol.for("worker")]?.[manager.working[i] ? "ref" : "unref"]());
  };
  manager.processWorks();
}
