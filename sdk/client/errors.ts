import { BaseError, decodeErrorResult, isHex, type Abi, type Hex } from "viem";
import { isPassrootError, PassrootError } from "../encoding/errors";
import { consumerAbi, pcr0ManagerAbi, trustStoreAbi } from "./abi.generated";
import { ADVICE, type RevertName } from "./advice";

/** A chain that cannot be read, or that lacks what the caller asked about. */
export class ChainError extends PassrootError<
  | "RPC_FAILED"
  | "NO_CONTRACT"
  | "TREE_MISMATCH"
  | "SIGNER_UNKNOWN"
  | "NOT_REGISTERED"
  | "TRANSACTION_FAILED"
  | "CHAIN_UNSTABLE"
> {}

/** A published identity tree that cannot be fetched, used or written. */
export class TreeSnapshotError extends PassrootError<
  | "TREE_SNAPSHOT_URL_INVALID"
  | "TREE_SNAPSHOT_FETCH_FAILED"
  | "TREE_SNAPSHOT_DAMAGED"
  | "TREE_SNAPSHOT_VERSION_UNKNOWN"
  | "TREE_SNAPSHOT_FOREIGN"
  | "TREE_SNAPSHOT_MISMATCH"
  | "TREE_SNAPSHOT_LACKS_LEAF"
  | "TREE_SNAPSHOT_TOO_EARLY"
  | "TREE_SNAPSHOT_NOT_WRITTEN"
> {}

/**
 * A contract's refusal. For passroot's contracts, `errorName` is the Solidity error and `code` is the same in capitals,
 * such as `PROOF_DATE_STALE`. For a consumer's own error, `code` is `CONSUMER_REVERTED`.
 */
export class RevertError extends PassrootError {
  constructor(
    code: string,
    message: string,
    readonly errorName: RevertName | (string & {}) | undefined,
    readonly args: readonly unknown[],
  ) {
    super(code, message);
  }
}

export const noContract = (): ChainError =>
  new ChainError("NO_CONTRACT", "No such contract is at that address: check the address, and the chain.");

const isRevertName = (name: string): name is RevertName => Object.hasOwn(ADVICE, name);

/** A Solidity error's name in capitals. */
export const revertCode = (name: string): string =>
  name.replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])/g, "_").toUpperCase();

/** The error for a refusal by passroot's contracts, whether it happened or is sure to. */
export function revertError(name: RevertName, args: readonly unknown[] = []): RevertError {
  return new RevertError(revertCode(name), `${ADVICE[name]}.`, name, args);
}

/** Nodes and wallets nest the bytes of a revert at different depths, under `data` or `raw`. */
function revertDataOf(error: unknown, depth = 0): Hex | undefined {
  if (isHex(error)) return error;
  if (typeof error !== "object" || error === null || depth > 12) return undefined;
  const { raw, data, cause, originalError } = error as Record<string, unknown>;
  return [raw, data, cause, originalError].map((part) => revertDataOf(part, depth + 1)).find(Boolean);
}

function decodeRevert(data: Hex, errorsAbi: Abi): { errorName: string; args?: readonly unknown[] } | undefined {
  try {
    // A consumer's ABI has the errors of all that a call to it can reach.
    return decodeErrorResult({ abi: [...consumerAbi, ...pcr0ManagerAbi, ...trustStoreAbi, ...errorsAbi], data });
  } catch {
    return undefined;
  }
}

/** The error for the bytes that a contract reverted with. */
export function fromRevert(data: Hex, errorsAbi: Abi): RevertError {
  const { errorName, args = [] } = decodeRevert(data, errorsAbi) ?? {};
  if (errorName !== undefined && isRevertName(errorName)) return revertError(errorName, args);
  const reason = errorName === "Error" ? JSON.stringify(args[0]) : errorName;
  const message =
    data === "0x"
      ? "The contract reverted without a cause: check that the address is the right contract's, on this chain."
      : reason === undefined
        ? `The consumer refused with its own error ${data.slice(0, 10)}: pass its ABI as errorsAbi to see the name.`
        : `The consumer refused with ${reason}: see its own rules.`;
  return new RevertError("CONSUMER_REVERTED", message, errorName, args);
}

/**
 * Runs calls to a chain, and turns whatever they throw into a typed error. viem's own error is not kept as the cause,
 * because it prints the call's arguments, with any revealed facts, and the node's address, with any key in it.
 */
export async function onChain<Result>(calls: () => Promise<Result>, errorsAbi: Abi = []): Promise<Result> {
  try {
    return await calls();
  } catch (error) {
    if (isPassrootError(error) || !(error instanceof BaseError)) throw error;
    const data = revertDataOf(error);
    if (data !== undefined) throw fromRevert(data, errorsAbi);
    if (error.walk((inner) => inner instanceof BaseError && inner.name === "ContractFunctionZeroDataError")) {
      throw noContract();
    }
    const cause = (error.details || error.shortMessage).split("\n")[0]?.replace(/\.$/, "").slice(0, 200) ?? "";
    throw new ChainError("RPC_FAILED", `The node or the wallet did not carry out a request: ${cause}.`);
  }
}
