// The small form of the library, because browsers read these files.
import * as z from "zod/mini";
import { isDate } from "../encoding/date";
import { FIELD_ORDER } from "../encoding/field";
import { hashSnapshot, KEY_MAX, NODE_LEVELS, SANCTIONS_TREES } from "../encoding/sanctions";
import { SanctionsError, treesDamaged } from "./errors";
import { SortedTree, type Poseidon } from "./sorted-tree";
import { perTree, SanctionsTrees } from "./trees";

const VERSION = 1;
const TREES_FORMAT = "passroot-sanctions-trees";
const LATEST_FORMAT = "passroot-sanctions-latest";

/** The small file that names the snapshot written last. */
export const LATEST_FILE = "latest.json";

/** Trees are named after their snapshot, so a client finds those that the chain accepts with no index. */
export const treesFileName = (snapshot: bigint): string => `trees-${snapshot.toString(16).padStart(64, "0")}.json`;

const toHex = (value: bigint): string => `0x${value.toString(16)}`;

const hexBelow = (limit: bigint) =>
  z
    .pipe(
      z.string().check(z.regex(/^0x[\da-f]{1,64}$/)),
      z.transform((hex: string) => BigInt(hex)),
    )
    .check(z.refine((value) => value < limit));

const envelopeSchema = z.object({ format: z.string(), version: z.number(), sha256: z.string(), body: z.unknown() });
const latestSchema = z.object({ snapshot: hexBelow(FIELD_ORDER) });
const treesSchema = z.object({
  listDate: z.string().check(z.refine((date) => isDate(date))),
  entries: z.array(z.object({ id: z.string(), name: z.string() })),
  trees: z.record(
    z.enum(SANCTIONS_TREES),
    z.object({
      root: hexBelow(FIELD_ORDER),
      keys: z.array(hexBelow(KEY_MAX)),
      owners: z.array(z.array(z.number())),
      levels: z.array(z.array(hexBelow(FIELD_ORDER))).check(z.length(NODE_LEVELS)),
    }),
  ),
});

async function checksum(body: unknown): Promise<string> {
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(JSON.stringify(body)));
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

async function seal(format: string, body: object): Promise<string> {
  return `${JSON.stringify({ format, version: VERSION, sha256: await checksum(body), body })}\n`;
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw treesDamaged("a file is cut off or is not JSON");
  }
}

/** The checksum finds accidents at once, in the entries too. Against a forger there is the check of each path. */
async function unseal<Body>(format: string, schema: z.ZodMiniType<Body>, text: string): Promise<Body> {
  const envelope = envelopeSchema.safeParse(parseJson(text)).data;
  if (envelope?.format !== format) throw treesDamaged("a file is of another format");
  if (envelope.version !== VERSION) {
    throw new SanctionsError(
      "TREES_VERSION_UNKNOWN",
      `The sanctions trees are in version ${envelope.version} of their format, and this passroot reads ${VERSION}.`,
    );
  }
  // A body that nests too deep to be written out again has no checksum.
  const sha256 = await checksum(envelope.body).catch(() => undefined);
  if (envelope.sha256 !== sha256) throw treesDamaged("a file does not match its checksum");
  const body = schema.safeParse(envelope.body);
  if (!body.success) throw treesDamaged("a file has a missing or malformed field");
  return body.data;
}

export function encodeTrees({ listDate, entries, parts }: SanctionsTrees): Promise<string> {
  const trees = perTree((name) => {
    const { tree, owners } = parts[name];
    const levels = tree.levels.map((level) => level.map(toHex));
    return { root: toHex(tree.root), keys: tree.keys.map(toHex), owners, levels };
  });
  return seal(TREES_FORMAT, { listDate, entries, trees });
}

/** Opens the trees of the given snapshot. It hashes no tree: each look-up checks its own path. */
export async function decodeTrees(text: string, snapshot: bigint, poseidon?: Poseidon): Promise<SanctionsTrees> {
  const { listDate, entries, trees } = await unseal(TREES_FORMAT, treesSchema, text);
  const parts = perTree((name) => {
    const { root, keys, owners, levels } = trees[name];
    return { tree: new SortedTree(keys, levels, root, poseidon), owners };
  });
  const opened = new SanctionsTrees(listDate, entries, parts);
  if (hashSnapshot(opened.roots) !== snapshot) throw treesDamaged("their roots are those of another snapshot");
  return opened;
}

export function encodeLatest({ listDate, roots }: SanctionsTrees): Promise<string> {
  return seal(LATEST_FORMAT, { listDate, snapshot: toHex(hashSnapshot(roots)) });
}

/** The snapshot that a {@link LATEST_FILE} names. */
export async function decodeLatest(text: string): Promise<bigint> {
  return (await unseal(LATEST_FORMAT, latestSchema, text)).snapshot;
}
