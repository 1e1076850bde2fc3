// The other end of pool.ts. It lives through many jobs, and keeps each circuit's key loaded.
import type { Registration } from "../../encoding/statement";
import { decodeJob } from "../wire";
import type { KeySource } from "../../prover/groth16";
import { proveRegistration } from "../../prover/register";
import { serveTasks, type OnProgress } from "../../updater/task-process";
import { discreetFault } from "./errors";

const tasks = {
  async register({ job, key }: { job: string; key: KeySource }, onProgress: OnProgress): Promise<Registration> {
    return proveRegistration({ ...decodeJob(job), key, onProgress });
  },
};

export type Tasks = typeof tasks;

serveTasks(tasks, discreetFault);
