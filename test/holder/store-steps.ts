import fs from "node:fs/promises";

const CALLS = ["open", "readdir", "readFile", "rename", "stat", "unlink"] as const;

/**
 * Runs `task`, and `interrupt` just before its `step`th call to the file system, or in the middle of its write. Gives
 * the names of the calls that it made.
 */
export async function interruptedAt(step: number, interrupt: () => unknown, task: () => Promise<unknown>) {
  const originals = Object.fromEntries(CALLS.map((name) => [name, fs[name]]));
  const restore = () => Object.assign(fs, originals);
  const calls: string[] = [];
  async function before(name: string) {
    if (calls.push(name) !== step) return;
    restore();
    await interrupt();
  }
  function watched(handle: fs.FileHandle) {
    const [writeFile, sync] = [handle.writeFile.bind(handle), handle.sync.bind(handle)];
    return Object.assign(handle, {
      sync: () => before("sync").then(sync),
      async writeFile(text: string) {
        await writeFile(text.slice(0, 500));
        await before("write");
        await writeFile(text.slice(500));
      },
    });
  }
  for (const name of CALLS) {
    const call = async (...parameters: unknown[]) => {
      await before(name);
      const result = await Reflect.apply(originals[name], fs, parameters);
      return name === "open" ? watched(result) : result;
    };
    Object.assign(fs, { [name]: call });
  }
  await task().finally(restore);
  return calls;
}
