import type { DeploymentParameters } from "@nomicfoundation/ignition-core";
import { isAddress, ZeroAddress } from "ethers";
import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { z } from "zod";
import { AGENT_DEFAULTS } from "../../ignition/agent-registry";
import { printable } from "../../sdk/encoding/errors";
import { decodeText } from "../../sdk/sanctions/decode-text";
import { TaskError } from "../support/refusal";

const HOUR = 3600;
const DAY = 24 * HOUR;

const must = <Value>(expected: string, holds: (value: unknown) => boolean): z.ZodType<Value> =>
  z.custom<Value>(holds, `must be ${expected}`);
const whole = (what: string, least: number, most: number): z.ZodType<number> =>
  must(
    `${what} from ${String(least)} to ${String(most)}`,
    (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  );
const seconds = (least: number, most: number): z.ZodType<number> => whole("a number of seconds", least, most);
const hex = (value: unknown, digits: number): boolean =>
  typeof value === "string" && new RegExp(`^0x[0-9a-fA-F]{${String(digits)}}$`).test(value);
const address = must<string>(
  "an address other than zero, with a valid checksum",
  (value) => hex(value, 40) && isAddress(value) && value !== ZeroAddress,
);
const hash = must<string>("0x and 64 hex digits", (value) => hex(value, 64));

/** Ignition ignores a misspelt parameter, and the contracts check their bounds only once much has been paid for. */
const MODULES: Record<string, z.ZodType> = {
  Passroot: z
    .strictObject({
      admin: address,
      dateGrace: seconds(0, 6 * HOUR),
      identityRootLifetime: seconds(0, 7 * DAY),
      signerRootLifetime: seconds(0, 7 * DAY),
      snapshotGrace: seconds(0, DAY),
      snapshotMaxAge: seconds(HOUR, 90 * DAY),
    })
    .partial(),
  ProofOfHuman: z.strictObject({ scopeSeed: z.string("must be a text"), policy: z.unknown() }).partial(),
  SanctionsUpdater: z.strictObject({ tee: address, imageDigest: hash, rootKeyHash: hash.optional() }),
  AgentRegistry: z
    .strictObject({
      hub: address,
      admin: address.optional(),
      documentTypes: must<number>(
        "a sum of 2 (passport), 4 (ID card), 8 (Aadhaar) and 16 (KYC)",
        (value) => typeof value === "number" && value !== 0 && (value & 0x1e) === value,
      ).optional(),
      maxAgentsPerHuman: whole("a number", 1, 64).optional(),
      proofLifetime: seconds(HOUR, 365 * DAY).default(AGENT_DEFAULTS.proofLifetime),
      sanctionsLifetime: seconds(HOUR, 365 * DAY).default(AGENT_DEFAULTS.sanctionsLifetime),
    })
    .refine(({ proofLifetime, sanctionsLifetime }) => sanctionsLifetime <= proofLifetime, {
      path: ["sanctionsLifetime"],
      error: "must be at most proofLifetime, and is 30 days unless it is given",
    }),
};

/** Whether the module is one of passroot's, whose parameters can be checked. */
export const isKnownModule = (id: string): boolean => Object.hasOwn(MODULES, id);

/** The text of `--parameters`, which is JSON or a file's name; by default, that of the network's file. */
export function parametersText(hre: HardhatRuntimeEnvironment, given: string | undefined): string {
  if (given?.trimStart().startsWith("{")) return given;
  const file = given ?? path.join(hre.config.paths.root, "ignition/parameters", `${hre.network.name}.json`);
  if (existsSync(file)) return decodeText(readFileSync(file));
  if (given === undefined) return "{}";
  throw new TaskError("INVALID_PARAMETERS", `The parameters file ${file} is missing.`);
}

function parseJson(text: string): unknown {
  try {
    // Ignition's way to write a large number.
    return JSON.parse(text, (_key, value: unknown) =>
      typeof value === "string" && /^\d+n$/.test(value) ? BigInt(value.slice(0, -1)) : value,
    );
  } catch {
    return undefined;
  }
}

/** Parses the parameters for a run of the modules with these ids, and names all that is wrong with them. */
export function parseParameters(text: string, moduleIds: readonly string[]): DeploymentParameters {
  const { data: parameters } = z.record(z.string(), z.looseObject({})).safeParse(parseJson(text));
  if (!parameters) {
    throw new TaskError("INVALID_PARAMETERS", "The parameters are not JSON with an object for each module.");
  }
  const faults = [...new Set([...Object.keys(parameters), ...moduleIds])].flatMap((id) => {
    const schema = isKnownModule(id) ? MODULES[id] : undefined;
    if (!schema) return moduleIds.includes(id) ? [] : [`the parameters name an unknown module ${printable(id)}`];
    return (schema.safeParse(parameters[id] ?? {}).error?.issues ?? []).flatMap((issue) =>
      issue.code === "unrecognized_keys"
        ? issue.keys.map((key) => `${id} has no parameter ${printable(key)}`)
        : `the parameter ${[id, ...issue.path].join(".")} ${issue.message}`,
    );
  });
  if (faults.length > 0) throw new TaskError("INVALID_PARAMETERS", `${faults.join("; ")}.`);
  return parameters as DeploymentParameters;
}
