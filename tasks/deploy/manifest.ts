import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { existsSync } from "node:fs";
import { allowsGrade, isLocal, NETWORKS } from "../../sdk/deployments/networks";
import { CIRCUITS } from "../../sdk/prover/circuits";
import { loadManifest, type Manifest } from "../../sdk/prover/keys/manifest";
import { sourceHash } from "../../sdk/prover/keys/sources";
import { networkManifestFile } from "../keys/paths";
import { networkOf } from "../support/network";
import { TaskError } from "../support/refusal";

/** The keys to deploy on the network: its own manifest's or, on a local chain that has none, the dev keys. */
export function manifestToDeploy(hre: HardhatRuntimeEnvironment): Manifest {
  const network = networkOf(hre);
  if (network === "hardhat") return loadManifest();
  const file = networkManifestFile(hre);
  if (!existsSync(file)) {
    if (isLocal(network)) return loadManifest();
    throw new TaskError("NO_KEYS", `The key manifest ${file} is missing (docs/keys.md says how to make one).`);
  }

  const manifest = loadManifest(file);
  const unfit = (why: string): TaskError => new TaskError("UNFIT_KEYS", `The key manifest ${file} ${why}.`);
  if (!allowsGrade(network, manifest.grade)) {
    throw unfit(`holds ${manifest.grade} keys, and ${network} takes none below ${NETWORKS[network].leastGrade}`);
  }
  const circuits = Object.keys(manifest.circuits);
  const unknown = circuits.filter((circuit) => !Object.hasOwn(CIRCUITS, circuit));
  if (unknown.length > 0) throw unfit(`names ${unknown.join(", ")}, which this checkout has no circuit for`);
  if (!circuits.includes("disclose") || !circuits.some((circuit) => circuit.startsWith("register"))) {
    throw unfit("needs keys for disclose and for one register circuit at least");
  }
  const rows = Object.entries(CIRCUITS).filter(([circuit]) => circuits.includes(circuit));
  const stale = rows.find(([circuit, row]) => manifest.circuits[circuit]?.sourceHash !== sourceHash(row));
  if (stale) throw unfit(`has a ${stale[0]} key that was made before that circuit last changed`);
  return manifest;
}
