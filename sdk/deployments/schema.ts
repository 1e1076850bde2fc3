import { getAddress, type Address, type Hex } from "viem";
import { z } from "zod";
import { printable } from "../encoding/errors";
import { laterVersionFault } from "../encoding/version";
import { inconsistenciesOf } from "./consistency";
import { DeploymentError, GRADES, NETWORK_NAMES, PROXY_NAMES } from "./networks";

const VERSION = 1;

const ADDRESS = /^0x[0-9a-fA-F]{40}$/;

// One spelling for each address, so that equal addresses are equal strings and a mistyped digit is noticed.
const address = z
  .string()
  .regex(ADDRESS)
  .refine((text) => !ADDRESS.test(text) || getAddress(text) === text, "expected an address with its EIP-55 checksum")
  .meta({ id: "address" }) as unknown as z.ZodType<Address>;
const hash = z
  .string()
  .regex(/^0x[0-9a-f]{64}$/)
  .meta({ id: "hash" }) as unknown as z.ZodType<Hex>;
const name = z.string().regex(/^[A-Za-z]\w*$/);
const proxyName = z.enum(PROXY_NAMES);

const proxySchema = z.strictObject({ contract: name, address, implementation: address });

const implementationSchema = z.strictObject({
  contract: name,
  version: z.int().positive().describe("Counts up from 1, for the hub, for the registries and for the trust store"),
  codeHash: hash,
  libraries: z.record(name, address),
  reinitializers: z.record(name, z.int().positive()).optional().describe("Each function's initializer version"),
  layout: z
    .string()
    .regex(/^layouts\/[0-9a-f]{64}\.json$/)
    .describe("The storage layout's file, beside the record, named by its SHA-256"),
});

const keySchema = z.strictObject({ verifier: address, grade: z.enum(GRADES), provingKeyHash: hash });

const when = { at: z.iso.datetime(), block: z.int().nonnegative().optional(), transaction: hash.optional() };
const move = { kind: z.enum(["upgrade", "rollback"]), proxy: proxyName, from: address, to: address };

const historyEntrySchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("deploy"),
    ...when,
    implementations: z.record(proxyName, address),
    verifiers: z.record(name, address),
    admin: address,
  }),
  z.strictObject({ ...move, ...when }),
  z.strictObject({ kind: z.literal("key"), ...when, circuit: name, from: address.optional(), to: address }),
  z.strictObject({ kind: z.literal("handover"), ...when, from: address, to: address }),
]);

const deploymentSchema = z.strictObject({
  chainId: z.int().positive(),
  proxies: z.record(proxyName, proxySchema),
  implementations: z.record(address, implementationSchema).describe("Every one that was ever live or prepared"),
  contracts: z.strictObject({
    pcr0Manager: address,
    attestationVerifier: address.optional(),
    libraries: z.record(name, address),
  }),
  keys: z.record(name, keySchema).describe("By circuit"),
  governance: z.strictObject({
    admin: address.describe("The holder of SECURITY_ROLE"),
    safe: address.optional(),
    timelock: address.optional(),
  }),
  prepared: z
    .array(z.strictObject({ ...move, at: when.at, batch: z.string().optional() }))
    .describe("Upgrades that wait for governance"),
  history: z.array(historyEntrySchema).describe("What was done, oldest first"),
});

const recordSchema = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(VERSION),
    networks: z.partialRecord(z.enum(NETWORK_NAMES), deploymentSchema),
  })
  .meta({ title: "The record of passroot's deployments" });

export type Deployment = z.infer<typeof deploymentSchema>;
export type DeploymentRecord = z.infer<typeof recordSchema>;
export type Implementation = z.infer<typeof implementationSchema>;
export type HistoryEntry = z.infer<typeof historyEntrySchema>;

/** Checks the record's shape, and that its parts agree with each other. */
export function parseRecord(json: unknown): DeploymentRecord {
  const invalid = (where: string, what: string): DeploymentError =>
    new DeploymentError("INVALID_RECORD_FILE", `The deployment record is not valid at "${where}": ${what}.`);
  const cause = laterVersionFault(json, VERSION);
  if (cause) throw new DeploymentError("INVALID_RECORD_FILE", `The deployment record ${cause}.`);
  const parsed = recordSchema.safeParse(json);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw invalid(printable(issue?.path.join(".") ?? "", 200), printable(issue?.message ?? "", 200));
  }
  for (const network of NETWORK_NAMES) {
    const deployment = parsed.data.networks[network];
    const faults = deployment ? inconsistenciesOf(network, deployment) : [];
    if (faults.length > 0) throw invalid(`networks.${network}`, faults.join("; "));
  }
  return parsed.data;
}

/** The record's shape as a JSON Schema, for editors and other languages. It cannot hold the cross-checks. */
export const recordJsonSchema = (): object => z.toJSONSchema(recordSchema);
