// The other end of prover.ts. It does one task, and loads only what that task needs.
import type { AttestedUpdate } from "../encoding/attestation";
import { hashSnapshot } from "../encoding/sanctions";
import type { ProveUpdateParameters } from "../prover/attestation";
import type { KeySource } from "../prover/groth16";
import type { SanctionsList } from "../sanctions/list";
import { faultOf } from "./errors";
import { serveTasks, type OnProgress } from "./task-process";

const tasks = {
  async build(list: SanctionsList): Promise<{ text: string; snapshot: bigint }> {
    const { buildSanctionsTrees } = await import("../sanctions/build");
    const { encodeTrees } = await import("../sanctions/trees-file");
    const trees = buildSanctionsTrees(list);
    return { text: await encodeTrees(trees), snapshot: hashSnapshot(trees.roots) };
  },
  async prepare(key: KeySource, onProgress: OnProgress): Promise<void> {
    const { prepareKey } = await import("../prover/groth16");
    await prepareKey("attestation", { key, onProgress });
  },
  async prove(
    { token, ...request }: Omit<ProveUpdateParameters, "token"> & { token: string },
    onProgress: OnProgress,
  ): Promise<AttestedUpdate> {
    const { parseToken } = await import("../attestation/token");
    const { proveUpdate } = await import("../prover/attestation");
    return proveUpdate({ ...request, token: parseToken(token), onProgress });
  },
};

export type Tasks = typeof tasks;

serveTasks(tasks, faultOf);
