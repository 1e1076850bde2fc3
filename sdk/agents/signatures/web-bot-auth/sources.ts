import type { JsonWebKey } from "node:crypto";
import { refuseOption } from "../../../backend/errors";
import { parseSigilumKey } from "../../sigilum/names";
import { followFile } from "../key-file";
import type { PublicKey } from "../public-key";
import { cachedLookup, remoteOptions, whenKnown, type RemoteOptions } from "../remote";
import { ADDRESS_RULE, allowedDocument, fetchKeys, parseAllowList } from "./directories";
import { currentKey, keySetOf, listedKeyOf, parseKeySetFile, type KeySet } from "./key-set";
import { documentAt } from "./signature-agent";

export interface KeySources extends RemoteOptions {
  /** Public keys: JWKs, or `ed25519:` and base64. */
  keys?: readonly (JsonWebKey | string)[];
  /** A JWKS. A change takes effect within a second. */
  keysFile?: string;
  /** The origins, key sets and cards that `Signature-Agent` may name. Nothing else is ever fetched. */
  directories?: readonly string[];
  /** More of them, one on a line. A change takes effect within a second. */
  directoriesFile?: string;
}

export interface FoundKey {
  key: PublicKey;
  /** The allowed document that listed it, if the key came from one. */
  directory?: string;
}

export type FindKey = (
  thumbprint: string,
  agent: string | undefined,
  nowMs: number,
) => FoundKey | undefined | Promise<FoundKey | undefined>;

function listOption(name: string, value: unknown = []): unknown[] {
  return Array.isArray(value) ? value : refuseOption(`The option ${name} must be a list.`);
}

function givenKeys(keys: unknown): KeySet {
  return keySetOf(
    listOption("keys", keys).map((given, index) => {
      const listed = listedKeyOf(parseSigilumKey(given)?.jwk ?? given);
      return typeof listed === "string" ? refuseOption(`Key ${index + 1} of the option keys ${listed}.`) : listed;
    }),
  );
}

/** The operator's own keys come first. A directory's keys count only for a request that names that directory. */
export function keyFinder(sources: KeySources): FindKey {
  const { keys, keysFile, directories, directoriesFile } = sources;
  if ((keys ?? keysFile ?? directories ?? directoriesFile) === undefined) {
    refuseOption("webBotAuth needs one of the options keys, keysFile, directories and directoriesFile.");
  }
  const { cacheMs, timeoutMs } = remoteOptions(sources);
  const given = givenKeys(keys);
  const filed = keysFile === undefined ? undefined : followFile(keysFile, parseKeySetFile);
  const allowed = new Set(
    listOption("directories", directories).map(
      (address) => allowedDocument(address) ?? refuseOption(`Each of the directories must be ${ADDRESS_RULE}.`),
    ),
  );
  const allowedInFile = directoriesFile === undefined ? undefined : followFile(directoriesFile, parseAllowList);
  let listedInFile: ReadonlySet<string> | undefined;
  const isAllowed = (href: string): boolean => allowed.has(href) || listedInFile?.has(href) === true;
  const published = cachedLookup((href) => fetchKeys(new URL(href), isAllowed, timeoutMs), cacheMs);

  return (thumbprint, agent, nowMs) => {
    const own = currentKey(given, thumbprint, nowMs) ?? currentKey(filed?.(nowMs), thumbprint, nowMs);
    if (own) return { key: own };
    const directory = agent === undefined ? undefined : documentAt(agent)?.href;
    if (directory === undefined) return undefined;
    listedInFile = allowedInFile?.(nowMs);
    if (!isAllowed(directory)) return undefined;
    return whenKnown(published(directory, nowMs), (set) => {
      const key = currentKey(set, thumbprint, nowMs);
      return key && { key, directory };
    });
  };
}
