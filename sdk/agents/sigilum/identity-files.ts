import { randomBytes, randomUUID } from "node:crypto";
import { existsSync, linkSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { assertKnownOptions } from "../../backend/errors";
import { reasonOf } from "../../sanctions/files";
import { SignatureError } from "../signatures/errors";
import { readKeyFile, refuseFile } from "../signatures/key-file";
import { createIdentity, type SigilumIdentity } from "./identity";
import { parseIdentity, serializeIdentity } from "./identity-record";
import { NAMESPACE, namespaceOf } from "./names";

export interface IdentityLocation {
  /** Default: `SIGILUM_NAMESPACE`, or else the only one there is. */
  namespace?: string;
  /** Default: `SIGILUM_HOME`, or else `~/.sigilum`. */
  homeDir?: string;
}

export interface StoredIdentity extends SigilumIdentity {
  identityPath: string;
}

export interface InitResult extends Omit<StoredIdentity, "privateKey" | "certificate"> {
  created: boolean;
  /** Where `force` put the identity that it replaced. */
  backupPath?: string;
}

const folderOf = (homeDir?: string): string =>
  path.resolve(homeDir || process.env.SIGILUM_HOME || path.join(homedir(), ".sigilum"), "identities");

const fileOf = (namespace: string, homeDir?: string): string =>
  path.join(folderOf(homeDir), namespace, "identity.json");

export function listNamespaces(homeDir?: string): string[] {
  const folder = folderOf(homeDir);
  try {
    return readdirSync(folder)
      .filter((name) => NAMESPACE.test(name) && existsSync(fileOf(name, homeDir)))
      .sort();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return [];
    throw new SignatureError("FILE_UNREADABLE", `Cannot read ${folder}: ${reasonOf(error)}.`);
  }
}

function onlyNamespace(homeDir?: string): string {
  const [first, ...others] = listNamespaces(homeDir);
  if (first !== undefined && others.length === 0) return first;
  const found = first === undefined ? "no identity: run passroot agent init" : "several identities: name one";
  throw new SignatureError("IDENTITY_NOT_FOUND", `${folderOf(homeDir)} holds ${found}.`);
}

/** @throws SignatureError for a file that is absent, spoilt, or open to other accounts. */
export function loadIdentity(options: IdentityLocation = {}): StoredIdentity {
  assertKnownOptions("loadIdentity", options, ["namespace", "homeDir"]);
  const namespace = namespaceOf(options.namespace ?? (process.env.SIGILUM_NAMESPACE || onlyNamespace(options.homeDir)));
  const file = fileOf(namespace, options.homeDir);
  if (!existsSync(file)) {
    throw new SignatureError("IDENTITY_NOT_FOUND", `There is no ${file}: run passroot agent init ${namespace}.`);
  }
  const { text, stats } = readKeyFile(file);
  // Windows has no such bits.
  if (process.platform !== "win32" && (stats.mode & 0o077) !== 0) {
    throw new SignatureError("KEY_EXPOSED", `Other accounts can open ${file}: run chmod 600 on it.`);
  }
  const identity = parseIdentity(text);
  if (typeof identity === "string") refuseFile(file, identity);
  if (identity.namespace !== namespace) refuseFile(file, `it is the identity of ${identity.namespace}`);
  return { ...identity, identityPath: file };
}

/** The file appears whole or not at all. Of two processes that make it at once, one does, and the other is told. */
function store(file: string, text: string, backup?: string): boolean {
  const draft = `${file}.${randomUUID()}.tmp`;
  try {
    mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    try {
      writeFileSync(draft, text, { flag: "wx", mode: 0o600, flush: true });
      if (backup !== undefined) renameSync(file, backup);
      // Unlike a rename, a link replaces nothing.
      linkSync(draft, file);
    } finally {
      rmSync(draft, { force: true });
    }
    return true;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "link") return false;
    throw new SignatureError("FILE_UNWRITABLE", `Cannot write ${file}: ${reasonOf(error)}.`);
  }
}

/** Makes an identity unless there is one. With `force` it makes a new one, and keeps the old file beside it. */
export function initIdentity(options: { namespace: string; homeDir?: string; force?: boolean }): InitResult {
  assertKnownOptions("initIdentity", options, ["namespace", "homeDir", "force"]);
  const { homeDir, force } = options;
  const namespace = namespaceOf(options.namespace);
  const file = fileOf(namespace, homeDir);
  const exists = existsSync(file);
  const stamp = `${new Date().toISOString().slice(0, 10)}-${randomUUID().slice(0, 8)}`;
  const backupPath = exists && force === true ? file.replace(/json$/, `replaced-${stamp}.json`) : undefined;

  const seed = randomBytes(32);
  const created =
    (!exists || backupPath !== undefined) &&
    store(file, serializeIdentity(createIdentity(namespace, { seed }), seed), backupPath);
  const { did, keyId, publicKey, thumbprint, agentKey } = loadIdentity({ namespace, homeDir });
  return { namespace, did, keyId, publicKey, thumbprint, agentKey, identityPath: file, created, backupPath };
}
