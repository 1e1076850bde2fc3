import { isAddress, parseGwei, type Address, type Client, type LocalAccount } from "viem";
import { wholeOption } from "../../holder/pool/errors";
import type { RedisOptions } from "../jobs/redis";
import { RelayError } from "./errors";

export interface RelayLimits {
  /** In wei, for each UTC day. */
  maxSpendPerDay: bigint;
  /** For one transaction. */
  maxGas: bigint;
  /** In wei. */
  maxFeePerGas: bigint;
  /** Of one transaction's calldata. */
  maxBytes: number;
  /** New proofs from one client, refused ones included. */
  maxPerHour: number;
  /** How long a call waits for its transaction to be mined. */
  waitSeconds: number;
}

export interface RelayOptions extends Partial<RelayLimits> {
  client: Client;
  /** Nothing else may send from it, but relays that share this one's records. */
  account: LocalAccount;
  hub: Address;
  maxSpendPerDay: bigint;
  /** The contracts to which disclose proofs are sent. By default none. */
  consumers?: readonly Address[];
  /** Where the records are kept. Only a local chain can do with neither. */
  redis?: RedisOptions;
  stateFolder?: string;
}

function positive(name: string, value: bigint): bigint {
  if (typeof value === "bigint" && value > 0n) return value;
  throw new RelayError("INVALID_OPTION", `The option ${name} must be a bigint above zero.`);
}

/** Checks the options, and fills in the limits that they leave out. */
export function relayLimits(options: RelayOptions): RelayLimits {
  if (![options.hub, ...(options.consumers ?? [])].every((address) => isAddress(address))) {
    const rule = "0x and 40 hex digits, with a valid checksum if in mixed case";
    throw new RelayError("INVALID_OPTION", `The relay's hub and each of its consumers must be ${rule}.`);
  }
  return {
    maxSpendPerDay: positive("maxSpendPerDay", options.maxSpendPerDay),
    maxGas: positive("maxGas", options.maxGas ?? 2_000_000n),
    maxFeePerGas: positive("maxFeePerGas", options.maxFeePerGas ?? parseGwei("100")),
    maxBytes: wholeOption("maxBytes", options.maxBytes ?? 4096),
    maxPerHour: wholeOption("maxPerHour", options.maxPerHour ?? 10),
    waitSeconds: wholeOption("waitSeconds", options.waitSeconds ?? 120),
  };
}
