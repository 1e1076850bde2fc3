// The backend's check of a fresh disclose proof with every fact revealed, beside snarkjs's check of the same proof.
import { groth16 } from "snarkjs";
import { proofHolds } from "../../sdk/backend/groth16";
import { readSnarkjsKey, readSubmission } from "../../sdk/backend/submission";
import { encodeBackendBody } from "../../sdk/encoding/backend";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { median, rounded, type Measurement } from "./measurement";
import { proveSampleDisclosure } from "./sample-proofs";

const LEAST_RATIO = 3;
const ROUNDS = 9;
const CHECKS_A_ROUND = 20;

interface Rates {
  wall: number;
  /** By the CPU time of all threads, which other load on the machine hardly changes. */
  cpu: number;
}

async function ratesOf(check: () => Promise<boolean>): Promise<Rates> {
  const [started, used] = [performance.now(), process.cpuUsage()];
  for (let i = 0; i < CHECKS_A_ROUND; i++) if (!(await check())) throw new Error("A valid proof was refused.");
  const { user, system } = process.cpuUsage(used);
  return {
    wall: (CHECKS_A_ROUND * 1e3) / (performance.now() - started),
    cpu: (CHECKS_A_ROUND * 1e6) / (user + system),
  };
}

export const proofCheck: Measurement = {
  name: "proofCheck",
  async run() {
    const { attestationId, proof, publicSignals, userContextData } = encodeBackendBody(await proveSampleDisclosure());
    const { alpha, beta, gamma, delta, ic } = manifestEntry("disclose").verificationKey;
    const g1 = (point: string[]): string[] => [...point, "1"];
    const g2 = (point: string[][]): string[][] => [...point.map((pair) => pair.toReversed()), ["1", "0"]];
    const scheme = { protocol: "groth16", curve: "bn128" };
    const points = { vk_alpha_1: g1(alpha), vk_beta_2: g2(beta), vk_gamma_2: g2(gamma), vk_delta_2: g2(delta) };
    const snarkjsKey = { ...scheme, ...points, IC: ic.map(g1) };
    const snarkjsProof = { ...scheme, pi_a: g1(proof.a), pi_b: [...proof.b, ["1", "0"]], pi_c: g1(proof.c) };
    const key = readSnarkjsKey(snarkjsKey);

    // Both start from decimal text. They take turns, so that a change of load falls on both; the first turn warms up.
    const rounds: { ours: Rates; theirs: Rates }[] = [];
    while (rounds.length <= ROUNDS) {
      rounds.push({
        ours: await ratesOf(() =>
          proofHolds(key, readSubmission(attestationId, proof, publicSignals, userContextData).proof),
        ),
        theirs: await ratesOf(() => groth16.verify(snarkjsKey, publicSignals, snarkjsProof)),
      });
    }
    const over = (figure: (round: (typeof rounds)[number]) => number): number =>
      rounded(median(rounds.slice(1).map(figure)), 2);
    const ratios = {
      proofCheck: over(({ ours, theirs }) => ours.wall / theirs.wall),
      proofCheckCpu: over(({ ours, theirs }) => ours.cpu / theirs.cpu),
    };
    return {
      figures: {
        ratios,
        checksPerSecond: { passroot: over(({ ours }) => ours.wall), snarkjs: over(({ theirs }) => theirs.wall) },
        checksPerCpuSecond: { passroot: over(({ ours }) => ours.cpu), snarkjs: over(({ theirs }) => theirs.cpu) },
      },
      misses: ratios.proofCheckCpu >= LEAST_RATIO ? [] : [`The proof check is under ${LEAST_RATIO} times snarkjs's.`],
    };
  },
};
