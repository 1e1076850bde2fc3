import path from "node:path";
import { decodeTrees } from "../sanctions/trees-file";
import { UpdaterError } from "./errors";
import type { Tasks } from "./prover.child";
import type { Prover, Updater } from "./run";
import { TaskProcess } from "./task-process";

type Options = Pick<Updater, "signal" | "onProgress">;

function inChild<Name extends keyof Tasks>(
  name: Name,
  input: Parameters<Tasks[Name]>[0],
  options: Options,
): Promise<Awaited<ReturnType<Tasks[Name]>>> {
  const child = new TaskProcess<Tasks>({
    module: path.join(__dirname, "prover.child"),
    stderr: "inherit",
    died: (cause) =>
      new UpdaterError(
        "WORKER_DIED",
        `The process for the step "${name}" ended (${cause}), perhaps for lack of memory.`,
      ),
  });
  return child.run(name, input, options).finally(() => child.end());
}

/**
 * Does each step in a process of its own, which leaves this one free to answer requests and gives the memory back.
 * `keys` is the address or folder of the proving keys, which only the dev key can do without.
 */
export function createProver({ keys: from, ...options }: Options & { keys?: string } = {}): Prover {
  return {
    build: async (list) => {
      const { text, snapshot } = await inChild("build", list, options);
      return decodeTrees(text, snapshot);
    },
    prepare: (hash) => inChild("prepare", { hash, from }, options),
    prove: ({ keyHash: hash, ...request }) => inChild("prove", { ...request, key: { hash, from } }, options),
  };
}
