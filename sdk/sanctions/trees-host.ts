import { decodeText } from "./decode-text";
import { SanctionsError } from "./errors";
import { download, parseWebAddress, type DownloadLimits } from "./http";
import type { SanctionsTrees } from "./trees";
import { decodeLatest, decodeTrees, LATEST_FILE, treesFileName } from "./trees-file";

/** A folder of trees on a static host. */
export interface TreesHost extends DownloadLimits {
  /** The address of the folder that `passroot sanctions build` or the updater wrote. */
  url: string | URL;
}

function addressOf(folder: string | URL, name: string): URL {
  const url = parseWebAddress(folder);
  if (!url) {
    throw new SanctionsError("TREES_URL_INVALID", "The trees' address must be http or https, with no password in it.");
  }
  url.pathname = `${url.pathname.replace(/\/(latest\.json)?$/, "")}/${name}`;
  return url;
}

async function fetchText(host: TreesHost, name: string): Promise<string> {
  const url = addressOf(host.url, name);
  const file = await download(url, host);
  if (!("fault" in file)) return decodeText(file);
  const code = file.status === 404 ? "TREES_NOT_FOUND" : "TREES_FETCH_FAILED";
  throw new SanctionsError(code, `Cannot download ${name} from ${url.host}: ${file.fault}.`);
}

/** Downloads the trees of a snapshot, given by its hash; by default, the one that the host calls its latest. */
export async function fetchSanctionsTrees(host: TreesHost, snapshot?: bigint): Promise<SanctionsTrees> {
  const wanted = snapshot ?? (await decodeLatest(await fetchText(host, LATEST_FILE)));
  return decodeTrees(await fetchText(host, treesFileName(wanted)), wanted);
}
