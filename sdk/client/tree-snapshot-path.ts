import type { Address, Client } from "viem";
import type { TreePath } from "../encoding/statement";
import { download, parseWebAddress } from "../sanctions/http";
import type { TreesHost } from "../sanctions/trees-host";
import { TreeSnapshotError } from "./errors";
import { rootOfPath } from "./packed-tree";
import { decodeTreeSnapshot } from "./tree-snapshot";
import { snapshotMismatch, syncIdentityTree } from "./tree-sync";

/** To show that a leaf is absent takes a hash for every leaf. Up to here, that is a matter of seconds. */
export const MAX_LEAVES_TO_REHASH = 4096;

async function fetchSnapshot(host: TreesHost): Promise<Uint8Array> {
  const url = parseWebAddress(host.url);
  if (!url) {
    const message = "The tree snapshot's address must be http or https, with no password in it.";
    throw new TreeSnapshotError("TREE_SNAPSHOT_URL_INVALID", message);
  }
  const file = await download(url, host);
  if (!("fault" in file)) return file;
  const message = `Cannot download the tree snapshot from ${url.host}: ${file.fault}.`;
  throw new TreeSnapshotError("TREE_SNAPSHOT_FETCH_FAILED", message);
}

/**
 * An identity's path, from a snapshot on a host that need not be trusted and the events since. It gives nothing only
 * when the leaf is known to be absent.
 */
export async function readPathFromSnapshot(
  client: Client,
  { registry, leaf, host }: { registry: Address; leaf: bigint; host: TreesHost },
): Promise<TreePath | undefined> {
  const base = await decodeTreeSnapshot(await fetchSnapshot(host));
  const { tree, removedLeaves } = await syncIdentityTree(client, { registry, base });
  const { root } = tree;

  // The leaf is first used here, after the last request, so that no request and no pause between two depends on it.
  const position = tree.positionOf(leaf);
  if (position !== undefined) {
    const path = tree.pathAt(position);
    if (rootOfPath(leaf, path) !== root) throw snapshotMismatch();
    return { ...path, root };
  }
  if (removedLeaves.has(leaf)) return undefined;
  if (tree.size > MAX_LEAVES_TO_REHASH) {
    const causes = "either it is not registered so, or the host has left it out";
    const message = `The tree snapshot and the later events lack this document under this secret: ${causes}.`;
    throw new TreeSnapshotError("TREE_SNAPSHOT_LACKS_LEAF", message);
  }
  tree.forgetNodes();
  if (tree.root !== root) throw snapshotMismatch();
  return undefined;
}
