// A process that counts in a wallet's note: FILE TIMES [the step at which it is killed].
import { fileStorage } from "../../sdk/holder/node/file-store";
import { unlockWallet } from "../../sdk/holder/store/open";
import { count, KEYED } from "./store-behaviour";
import { interruptedAt } from "./store-steps";

const [file, times, step] = process.argv.slice(2);

void unlockWallet(fileStorage(file), KEYED).then((wallet) =>
  interruptedAt(
    Number(step),
    () => process.kill(process.pid, "SIGKILL"),
    async () => {
      for (let i = 0; i < Number(times); i++) await count(wallet);
    },
  ),
);
