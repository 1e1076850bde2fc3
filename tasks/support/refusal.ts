import { HardhatPluginError } from "hardhat/plugins";
import type { ActionType, HardhatRuntimeEnvironment } from "hardhat/types";
import { inspect } from "node:util";
import { isPassrootError, PassrootError } from "../../sdk/encoding/errors";
import { blankUrlSecrets } from "../../sdk/updater/url-secrets";
import { settingsOf } from "./settings";

/** A task's refusal. */
export class TaskError extends PassrootError {}

const LONGEST_REASON = 300;

function discreet(hre: HardhatRuntimeEnvironment, text: string): string {
  const url = settingsOf(hre.network.name).url.value;
  return url === undefined ? text : blankUrlSecrets(text, url);
}

/** What a library's error says, as a clause that is safe to print. */
export function reasonOf(hre: HardhatRuntimeEnvironment, error: unknown): string {
  const { shortMessage, message } = Object(error) as { shortMessage?: string; message?: string };
  const [line = ""] = discreet(hre, shortMessage ?? message ?? String(error)).split("\n");
  return line.slice(0, LONGEST_REASON).replace(/\.$/, "");
}

function refusalOf(hre: HardhatRuntimeEnvironment, error: unknown): PassrootError {
  if (isPassrootError(error)) return error;
  if (!HardhatPluginError.isHardhatPluginError(error)) {
    return new TaskError("TASK_FAILED", `The task stopped: ${reasonOf(hre, error)}.`);
  }
  // A plugin's message is written for people, and Ignition's goes on to say what to do.
  return isPassrootError(error.parent) ? error.parent : new TaskError("TASK_FAILED", error.message);
}

/**
 * Wraps a task's action, so that Hardhat ends a failure with one sentence and no stack trace. What it throws has the
 * `PassrootError` as its `parent`.
 */
export function refusing<Args>(action: ActionType<Args>): ActionType<Args> {
  return async (args, hre, runSuper): Promise<unknown> => {
    try {
      return await action(args, hre, runSuper);
    } catch (error) {
      if (hre.hardhatArguments.showStackTraces) throw error;
      const refusal = refusalOf(hre, error);
      // On a CI server, and on any Linux with no display, Hardhat prints an error whole after its message.
      throw Object.assign(new HardhatPluginError("passroot", discreet(hre, refusal.message), refusal), {
        [inspect.custom]: () => "For more, run with --show-stack-traces.",
      });
    }
  };
}
