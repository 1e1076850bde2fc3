// All that is read before the holder confirms. It is the same for any two people with the same type of document.
import type { Address, Hex } from "viem";
import { getChainId } from "viem/actions";
import { checkSanctionsRoots, readIdentityPath } from "../../client/disclose";
import { RevertError } from "../../client/errors";
import { readDate, readRegistry } from "../../client/hub";
import { readRequest } from "../../client/request";
import { readPath, treeMismatch } from "../../client/tree";
import { downloadSanctionsTrees } from "../../client/trees-download";
import { documentSigner, identityOf } from "../../documents/document";
import { backendRequest } from "../../encoding/backend";
import { hashSecret } from "../../encoding/identity";
import { checkedTrees } from "../../encoding/policy";
import { signerLeaf } from "../../encoding/signer";
import type { DisclosureRequest, TreePath } from "../../encoding/statement";
import type { SanctionsTrees } from "../../sanctions/trees";
import type { HolderNetwork } from "../ports";
import type { ProofRequest } from "../request";
import { parseProofRequest } from "../requests/parse";
import { hasCode, ProvingError } from "./faults";
import type { Holder, ProvingOptions, Work } from "./work";

export interface Facts {
  registry: Address;
  /** Absent if the document is not registered under this wallet's secret. */
  identityPath?: TreePath;
  isSignerKnown: boolean;
  terms?: DisclosureRequest;
  sanctions?: SanctionsTrees;
}

export function assertUnexpired(request: ProofRequest | undefined): void {
  if (request?.expiresAt === undefined || Date.now() < request.expiresAt * 1000) return;
  throw new ProvingError("REQUEST_EXPIRED", "The request has expired: ask the app for a new one.");
}

/** Checks the request's form, and takes the selected document from the wallet. */
export async function loadHolder({ wallet, ...options }: ProvingOptions): Promise<Holder> {
  const request = options.request && parseProofRequest(options.request);
  assertUnexpired(request);
  const { selectedId: id } = await wallet.loadDocumentCatalog();
  const document = id === null ? null : await wallet.loadDocumentById(id);
  if (id === null || document === null) {
    throw new ProvingError("DOCUMENT_NOT_FOUND", "The wallet holds no document: import one first.");
  }
  return { id, document, identity: identityOf(document), secretHash: hashSecret(await wallet.getSecret()), request };
}

/** The node's chain, which must be the request's. */
export async function readChainId({ client }: HolderNetwork, request: ProofRequest | undefined): Promise<number> {
  const chainId = await getChainId(client);
  if (request === undefined || request.chainId === chainId) return chainId;
  throw new ProvingError(
    "WRONG_CHAIN",
    `The request is for chain ${request.chainId}, and the wallet is on ${chainId}.`,
  );
}

/** What the request asks now. */
export async function readTerms({ client, hub }: HolderNetwork, request: ProofRequest): Promise<DisclosureRequest> {
  if ("endpoint" in request) return backendRequest({ ...request, date: await readDate(client) });
  return readRequest(client, { ...request, hub, user: request.user as Hex });
}

/** The holder's path, from the whole tree. A snapshot that lacks it leaves a doubt, which only registering settles. */
export async function findIdentityPath({ network, holder, session, signal }: Work): Promise<TreePath | undefined> {
  const { identity, secretHash } = holder;
  const snapshotUrl = session.skipsSnapshot ? undefined : network.snapshotUrls?.[identity.documentType];
  try {
    const target = { hub: network.hub, identity, secretHash };
    return await readIdentityPath(network.client, { ...target, snapshotUrl, snapshotLimits: { signal } });
  } catch (error) {
    if (!hasCode(error, "NOT_REGISTERED", "TREE_SNAPSHOT_LACKS_LEAF")) throw error;
    if (session.isRegistered) throw treeMismatch("identity");
    return undefined;
  }
}

async function readSanctions(work: Work, known: SanctionsTrees | undefined): Promise<SanctionsTrees> {
  const { client, hub, treesUrl: url } = work.network;
  const target = { hub, documentType: work.holder.identity.documentType };
  if (url === undefined) {
    throw new ProvingError("NO_TREES_URL", "The policy checks sanctions, and the wallet's network has no treesUrl.");
  }
  try {
    if (known) return await checkSanctionsRoots(client, { ...target, roots: known.roots }).then(() => known);
  } catch (error) {
    if (!(error instanceof RevertError)) throw error;
  }
  work.report({ progress: "Downloading the sanctions list" });
  return downloadSanctionsTrees(client, { ...target, url, signal: work.signal });
}

/** Reads the chain. Of `earlier`, it keeps the sanctions trees while the registry accepts them. */
export async function readFacts(work: Work, earlier: Facts | undefined): Promise<Facts> {
  const { network, holder } = work;
  const { client, hub } = network;
  const terms = holder.request && (await readTerms(network, holder.request));
  const checksSanctions = terms !== undefined && checkedTrees(terms.policy).length > 0;
  const sanctions = checksSanctions ? await readSanctions(work, earlier?.sanctions) : undefined;

  work.report({ progress: "Reading the registry" });
  const registry = await readRegistry(client, { hub, documentType: holder.identity.documentType });
  // A registered holder reads the signers too, or the node would learn who is not registered.
  const signerPath = await readPath(client, {
    registry,
    tree: "signer",
    leaf: signerLeaf(documentSigner(holder.document)),
  });
  return {
    registry,
    identityPath: await findIdentityPath(work),
    isSignerKnown: signerPath !== undefined,
    terms,
    sanctions,
  };
}
