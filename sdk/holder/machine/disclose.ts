// Proving a disclosure on the device, and getting it to whoever asked.
import type { Hex } from "viem";
import { readContract } from "viem/actions";
import { registryAbi } from "../../client/abi.generated";
import { encodeVerifyCall } from "../../client/disclose";
import { readKeyHash } from "../../client/keys";
import { encodeBackendBody } from "../../encoding/backend";
import { hashPolicy } from "../../encoding/policy";
import { isPlainObject } from "../../encoding/policy-shape";
import { DISCLOSE_SIGNALS, nameSignals } from "../../encoding/proof";
import { hashSnapshot } from "../../encoding/sanctions";
import type { Disclosure, DisclosureRequest } from "../../encoding/statement";
import type { BackendProofRequest, ProofRequest, ProofResult } from "../request";
import { postJson, postProofResult } from "../requests/post";
import { decodeProof, encodeProof } from "../wire";
import { assertUnexpired, type Facts } from "./facts";
import { hasCode, isOutOfDate, outOfDate, ProvingError } from "./faults";
import type { DisclosureReview } from "./snapshot";
import { findMined, searchVerification, transact } from "./transact";
import type { Work } from "./work";

/** A proof that has reached no chain is made again after this long, since its roots may have expired. */
const PROOF_LIFETIME_MS = 600_000;

/** Tells whether an earlier flow left a proof that still answers the request. */
async function hasProof(work: Work, request: ProofRequest, terms: DisclosureRequest): Promise<boolean> {
  const { proof, provedAt = 0, sentAfter, transactionHash } = await work.journal.read(request);
  if (proof === undefined) return false;
  const disclosure = decodeProof(proof) as Disclosure;
  const isReviewed = nameSignals(DISCLOSE_SIGNALS, disclosure.proof).policyHash === hashPolicy(terms.policy);
  if (sentAfter === undefined) return isReviewed && Date.now() < provedAt + PROOF_LIFETIME_MS;
  // One that was sent stands until the chain refuses it, or a second might be mined beside it.
  if (isReviewed || transactionHash !== undefined) return true;
  return (await findMined(work, request, searchVerification(work, encodeVerifyCall(disclosure)))) !== undefined;
}

export async function proveDisclosure(work: Work, facts: Facts, request: ProofRequest): Promise<void> {
  const { network, holder, journal, signal, report } = work;
  const { registry, identityPath, terms, sanctions } = facts;
  if (!identityPath || !terms) throw outOfDate();
  if (await hasProof(work, request, terms)) return;

  const { identity } = holder;
  const args = [identityPath.root, sanctions ? hashSnapshot(sanctions.roots) : 0n, sanctions !== undefined] as const;
  const contract = { address: registry, abi: registryAbi, blockTag: "pending" } as const;
  await readContract(network.client, { ...contract, functionName: "checkDisclosure", args });
  const target = { hub: network.hub, documentType: identity.documentType };
  const keyHash = await readKeyHash(network.client, { ...target, circuit: "disclose" });
  const job = { identity, secret: await work.wallet.getSecret(), identityPath, request: terms, sanctions };

  signal.throwIfAborted();
  report({ progress: "Proving what was asked" });
  const disclosure = await work.deviceProver.proveDisclosure(job, {
    keyHash,
    signal,
    onProgress: (progress) => report({ progress }),
  });
  await journal.drop(request);
  await journal.write(request, { proof: encodeProof(disclosure), provedAt: Date.now() });
}

/** A backend that was written for the Self app refuses with the status 200. */
function saysNo(body: string): boolean {
  try {
    const answer: unknown = JSON.parse(body);
    return isPlainObject(answer) && (answer.result === false || answer.status === "error");
  } catch {
    return false;
  }
}

/** Posts once. Whether a backend that gave no answer has the proof is unknown, so only the holder's retry repeats it. */
async function postToBackend(work: Work, request: BackendProofRequest, disclosure: Disclosure): Promise<void> {
  const { host } = new URL(request.endpoint);
  const json = JSON.stringify(encodeBackendBody(disclosure));
  const answer = await postJson(request.endpoint, json, { signal: work.signal }).catch((error: unknown) => {
    if (!hasCode(error, "CALLBACK_FAILED")) throw error;
  });
  if (!answer || answer.status >= 500 || answer.status === 408 || answer.status === 429) {
    throw new ProvingError("BACKEND_UNANSWERED", `${host} gave no verdict, and may or may not have the proof.`);
  }
  if (answer.status < 300 && !saysNo(answer.body)) return;
  await work.journal.drop(request);
  throw new ProvingError("BACKEND_REFUSED", `${host} refused the proof.`);
}

async function deliver(
  work: Work,
  request: ProofRequest,
  disclosure: Disclosure,
  sentBy: DisclosureReview["sentBy"],
): Promise<Hex | undefined> {
  const beforeSending = async (): Promise<void> => {
    assertUnexpired(request);
    work.signal.throwIfAborted();
    work.report({ sent: "disclosure" });
    await work.journal.write(request, { isOut: true });
  };
  if ("endpoint" in request || sentBy === "asker") {
    await beforeSending();
    if ("endpoint" in request) await postToBackend(work, request, disclosure);
    return undefined;
  }
  const call = encodeVerifyCall(disclosure);
  const delivery = { subject: request, call, search: searchVerification(work, call), beforeSending };
  return transact(work, { ...delivery, ...(sentBy === "relay" && { relayed: disclosure }) }).catch(
    async (error: unknown) => {
      if (isOutOfDate(error)) await work.journal.drop(request);
      throw error;
    },
  );
}

export async function sendDisclosure(work: Work, request: ProofRequest, { sentBy }: DisclosureReview): Promise<void> {
  const { journal, signal, report } = work;
  const entry = await journal.read(request);
  if (entry.proof === undefined) throw outOfDate();
  const disclosure = decodeProof(entry.proof) as Disclosure;
  let { transactionHash } = entry;
  // A proof that was only handed back has not reached the chain, should this flow be the one to send it.
  const isDelivered =
    sentBy === "relay" || sentBy === "sender" ? transactionHash !== undefined : entry.delivered === true;
  if (!isDelivered) transactionHash = await deliver(work, request, disclosure, sentBy);

  const result: ProofResult = {
    id: request.id,
    success: true,
    disclosure,
    ...(transactionHash && { transactionHash }),
  };
  report({ sent: "disclosure", result });
  await journal.write(request, { delivered: true, transactionHash });
  if ("endpoint" in request || request.callback === undefined || (isDelivered && entry.calledBack === true)) return;
  await postProofResult(request.callback, result, { signal });
  await journal.write(request, { calledBack: true });
}
