// Both ends of a child process that does heavy tasks, which leaves its parent free to answer requests.
import { fork, type ChildProcess } from "node:child_process";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { errorOf, type Fault } from "./errors";

export type OnProgress = (message: string) => void;
type TaskTable = Record<string, (input: never, onProgress: OnProgress) => Promise<unknown>>;
type Reply = { progress: string } | { result: unknown } | { fault: Fault };

export interface TaskProcessOptions {
  /** The path, without its extension, of the module that calls {@link serveTasks}. */
  module: string;
  stderr: "inherit" | "ignore";
  /** The error for a process that ended during a task, by this signal or status. */
  died: (cause: string) => Error;
}

/** Does one task at a time. The process starts with the first task, and again with the next after it has ended. */
export class TaskProcess<Tasks extends TaskTable> {
  #child?: ChildProcess;

  constructor(private readonly options: TaskProcessOptions) {}

  /** The signal ends the process, as nothing else can stop a proof. */
  async run<Name extends keyof Tasks>(
    name: Name,
    input: Parameters<Tasks[Name]>[0],
    { signal, onProgress }: { signal?: AbortSignal; onProgress?: OnProgress } = {},
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    signal?.throwIfAborted();
    const child = this.#child?.connected ? this.#child : this.#start();
    let stopListening: (() => void) | undefined;
    const result = new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        this.end();
        reject(error);
      };
      const onAbort = (): void => fail(signal?.reason as Error);
      const onClose = (status: number | null, killedBy: string | null): void =>
        fail(this.options.died(String(killedBy ?? status)));
      const onMessage = (reply: Reply): void => {
        if ("progress" in reply) onProgress?.(reply.progress);
        else if ("fault" in reply) reject(errorOf(reply.fault));
        else resolve(reply.result);
      };
      signal?.addEventListener("abort", onAbort);
      child.on("message", onMessage).on("close", onClose).on("error", fail);
      stopListening = () => {
        signal?.removeEventListener("abort", onAbort);
        child.off("message", onMessage).off("close", onClose).off("error", fail);
      };
      // A send fails only to a process that has ended, which "close" reports.
      child.send({ name, input }, () => undefined);
    });
    return (await result.finally(stopListening)) as Awaited<ReturnType<Tasks[Name]>>;
  }

  end(): void {
    this.#child?.kill("SIGKILL");
    this.#child = undefined;
  }

  #start(): ChildProcess {
    const extension = path.extname(__filename);
    this.#child = fork(this.options.module + extension, {
      // A new process does not inherit the hook that lets this one run TypeScript sources.
      execArgv: extension === ".ts" ? ["--import", pathToFileURL(require.resolve("tsx")).href] : [],
      serialization: "advanced",
      stdio: ["ignore", "ignore", this.options.stderr, "ipc"],
    });
    // Between tasks, an error has nobody to concern.
    return this.#child.on("error", () => undefined);
  }
}

/** The child's end. `faultOf` says how much of an error the parent learns. */
export function serveTasks(tasks: TaskTable, faultOf: (error: unknown) => Fault): void {
  const reply = (message: Reply): void => void process.send?.(message);
  // If the parent is killed, this process must not go on holding gigabytes.
  process.on("disconnect", () => process.exit(1));
  process.on("message", ({ name, input }: { name: string; input: never }) => {
    tasks[name]?.(input, (progress) => reply({ progress })).then(
      (result) => reply({ result }),
      (error: unknown) => reply({ fault: faultOf(error) }),
    );
  });
}
