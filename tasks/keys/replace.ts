import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { existsSync } from "node:fs";
import type { Address } from "viem";
import { allowsGrade, NETWORKS } from "../../sdk/deployments/networks";
import { CIRCUITS, type CircuitName } from "../../sdk/prover/circuits";
import { keyFileName } from "../../sdk/prover/keys/file-name";
import { gradeOf, loadManifest } from "../../sdk/prover/keys/manifest";
import { sourceHash } from "../../sdk/prover/keys/sources";
import { clientOf } from "../governance/chain";
import { carryOut, type Call, type Outcome } from "../support/governed-calls";
import { networkOf } from "../support/network";
import { openDeployment, updateDeployment } from "../support/record";
import { TaskError } from "../support/refusal";
import { circuitOf } from "./circuits";
import { networkManifestFile } from "./paths";
import { slotsOf } from "./slots";
import { deployVerifier, findVerifier, groth16Of, tryVerifier, type CircuitKey } from "./verifier";

export interface ReplaceArguments {
  circuit: string;
  dryRun: boolean;
}

/** The manifest's key, if the network may take it and this checkout's clients could prove with it. */
function keyToDeploy(hre: HardhatRuntimeEnvironment, circuit: CircuitName): CircuitKey {
  const [network, file] = [networkOf(hre), networkManifestFile(hre)];
  const manifest = existsSync(file) ? loadManifest(file) : undefined;
  const entry = manifest?.circuits[circuit];
  if (!manifest || !entry) {
    throw new TaskError("NO_KEYS", `${file} has no ${circuit} key: put one there with keys:setup or keys:verify.`);
  }
  const grade = gradeOf(manifest, entry);
  if (!allowsGrade(network, grade)) {
    const least = NETWORKS[network].leastGrade;
    throw new TaskError(
      "UNFIT_KEYS",
      `The ${circuit} key is a ${grade} key, and ${network} takes none below ${least}.`,
    );
  }
  if (entry.sourceHash !== sourceHash(CIRCUITS[circuit])) {
    throw new TaskError("STALE_MANIFEST", `The circuit ${circuit} changed after its key was made: make another key.`);
  }
  return { circuit, grade, verificationKey: entry.verificationKey, provingKeyHash: entry.provingKeyHash };
}

async function record(
  hre: HardhatRuntimeEnvironment,
  { circuit, grade, provingKeyHash }: CircuitKey,
  target: Address,
  last?: Outcome["transactions"][number],
): Promise<void> {
  const verifier = await groth16Of(hre, circuit, target);
  await updateDeployment(hre, ({ keys, history, contracts }) => {
    const when = { at: new Date().toISOString(), block: last?.block, transaction: last?.hash };
    history.push({ kind: "key", ...when, circuit, from: keys[circuit]?.verifier, to: verifier });
    keys[circuit] = { verifier, grade, provingKeyHash };
    if (circuit === "attestation") contracts.attestationVerifier = target;
  });
}

/** Brings the chain, and then the record, to the manifest's key. Each run does what is left. */
export async function runReplace(hre: HardhatRuntimeEnvironment, args: ReplaceArguments): Promise<void> {
  const { dryRun } = args;
  const key = keyToDeploy(hre, circuitOf(args.circuit));
  const { circuit } = key;
  const deployment = await openDeployment(hre);
  const slots = await slotsOf(clientOf(hre), deployment, circuit);
  const recorded =
    circuit === "attestation" ? deployment.contracts.attestationVerifier : deployment.keys[circuit]?.verifier;
  const govern = (calls: Call[]): Promise<Outcome> =>
    carryOut(hre, { name: `key-${circuit}`, calls, role: "SECURITY_ROLE", dryRun });

  let target = await findVerifier(hre, key, [...slots.map(({ current }) => current), recorded]);
  if (!target) {
    const gas = await tryVerifier(hre, key);
    const what = `the verifier of the ${key.grade} key ${keyFileName(key.provingKeyHash)}`;
    if (dryRun) {
      console.log(`Would deploy ${what}, for about ${gas} gas, unless an earlier run has.`);
      // The new verifier has no address yet, so the calls are tried with the one that is there.
      await govern(slots.map(({ current, pointAt }) => pointAt(current)));
      return;
    }
    target = await deployVerifier(hre, deployment, key);
    console.log(`${target} is ${what}. Clients need that file from the moment the chain names it.`);
  }

  const wanted = target;
  const calls = slots.filter(({ current }) => current !== wanted).map(({ pointAt }) => pointAt(wanted));
  const { via, transactions } = await govern(calls);
  if (via !== "direct") console.log("Once the Safe has done so, run this again to record it.");
  else if (target === recorded) console.log(`The record has the manifest's ${circuit} key already.`);
  else if (dryRun) console.log(`Would record the new ${circuit} key.`);
  else {
    await record(hre, key, target, transactions.at(-1));
    console.log(`Recorded the new ${circuit} key.`);
  }
}
