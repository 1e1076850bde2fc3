// Two engines on one folder would ruin it. The lock's heartbeat works across containers and machines, but stops while
// its holder is busy or suspended, so on one machine the holder's process id has the last word.
import { mkdir, readFile, readlink, rm, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import path from "node:path";
import { reasonOf } from "../../sanctions/files";
import { lockFolder } from "../../server/folder-lock";
import { DatabaseError } from "./errors";

/** How long to wait for the lock of a process that is known to be dead: the least that the lock allows. */
const DEAD_HOLDER_MS = 2_000;

const nothing = (): string => "";

/** Names the place within which a process id means one process. */
async function pidSpace(): Promise<string> {
  const boot = await readFile("/proc/sys/kernel/random/boot_id", "utf8").catch(nothing);
  return [hostname(), boot.trim(), await readlink("/proc/self/ns/pid").catch(nothing)].join(" ");
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

async function take(folder: string, onLost: () => void): Promise<() => Promise<void>> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const [file, space] = [path.join(folder, "holder"), await pidSpace()];
  const locked = (by: string): DatabaseError =>
    new DatabaseError("DATA_LOCKED", `The data folder ${folder} is in use by ${by}.`);

  const [, pid, holderSpace] = /^(\d+) (.*)\n$/.exec(await readFile(file, "utf8").catch(nothing)) ?? [];
  // A container that restarts may get the same id again.
  const known = holderSpace === space && Number(pid) !== process.pid;
  if (known && isRunning(Number(pid))) throw locked(`process ${Number(pid)}, says ${file}`);
  const release = await lockFolder(folder, onLost, known ? DEAD_HOLDER_MS : undefined);
  if (!release) throw locked("another passroot");
  await writeFile(file, `${process.pid} ${space}\n`);
  return async () => {
    await rm(file, { force: true });
    await release();
  };
}

/** Makes the folder if need be, and holds it for this process alone. Gives the function that lets it go. */
export function takeDataFolder(folder: string, onLost: () => void): Promise<() => Promise<void>> {
  return take(folder, onLost).catch((error: unknown) => {
    if (error instanceof DatabaseError) throw error;
    throw new DatabaseError("DATA_UNUSABLE", `Cannot write to the data folder ${folder}: ${reasonOf(error)}.`);
  });
}
