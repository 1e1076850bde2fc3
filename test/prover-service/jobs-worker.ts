// A worker in a process of its own, for a test to kill. It reports its log over IPC.
import { startWorker } from "../../sdk/prover-service/jobs/worker";

const [url, key] = process.argv.slice(2);
process.on("disconnect", () => process.exit(1));
void startWorker({
  redis: { url, key: Buffer.from(key, "hex") },
  silenceSeconds: 4,
  log: (line) => process.send!(line),
}).then((worker) => process.once("SIGTERM", () => void worker.close().then(() => process.channel!.unref())));
