// Brings the chain in line with the outbox's anchor rows. Each run starts from what the chain holds, so a crash, a
// dropped transaction and a reorganisation all end alike: what is missing is sent again.
import { encodeAbiParameters, encodeFunctionData, keccak256, parseAbiParameters, type Address, type Hex } from "viem";
import { getBlock, readContract } from "viem/actions";
import { onChain } from "../../client/errors";
import { broadcast, type SendingClient } from "../../client/send";
import { PassrootError } from "../../encoding/errors";
import { settlePending } from "../../updater/post";
import type { Chore } from "../chores";
import type { Parts } from "../context";
import type { ClaimEvent } from "../outbox/events";
import { withLease } from "../outbox/lease";
import { claimAnchorsAbi as abi } from "./abi.generated";
import { dueAnchors, markConfirmed, markSent, postpone, sentToday, type AnchorRow } from "./rows";

const LEASE_MS = 60_000;
/** Before a row is looked at again: after a failure or a send, and when the day's limit is reached. */
const WAIT_MS = { usual: 30_000, forRoom: 600_000 };

/** `IClaimAnchors.Status`. */
const [UNKNOWN, APPROVED, REVOKED] = [0, 1, 2];

const FIELDS = parseAbiParameters("string, string, string, string");

const hashOf = ({ data: { claim_id, namespace, service, public_key } }: ClaimEvent): Hex =>
  keccak256(encodeAbiParameters(FIELDS, [claim_id, namespace, service, public_key]));

const wantedBy = ({ payload }: AnchorRow): number => (payload.event === "request.revoked" ? REVOKED : APPROVED);

async function reconcile(parts: Parts, client: SendingClient, address: Address, stop: AbortSignal): Promise<void> {
  const rows = await dueAnchors(parts);
  await postpone(parts, rows, WAIT_MS.usual);
  await settlePending(client, stop);
  // In this order, so that no block becomes final between the two in place of the one that was read.
  const final = await getBlock(client, { blockTag: "finalized" });
  const args = [rows.map(({ payload }) => hashOf(payload))] as const;
  const anchors = await readContract(client, { address, abi, functionName: "anchorsOf", args });
  const states = rows.map((row, index) => ({ ...row, status: UNKNOWN, since: 0n, ...anchors[index] }));
  await markConfirmed(
    parts,
    states.filter((row) => row.status >= wantedBy(row) && row.since < final.timestamp),
  );

  const missing = states.filter((row) => row.status < wantedBy(row));
  const room = Math.max(0, parts.limits.anchorsPerDay - (await sentToday(parts)));
  const waiting = missing.filter(({ status, was_sent }) => status === UNKNOWN && !was_sent).slice(room);
  await postpone(parts, waiting, WAIT_MS.forRoom);
  const going = missing.filter((row) => !waiting.includes(row));
  if (going.length === 0) return;

  const hashesOf = (status: number): Hex[] =>
    going.filter((row) => wantedBy(row) === status).map(({ payload }) => hashOf(payload));
  const data = encodeFunctionData({ abi, functionName: "anchor", args: [hashesOf(APPROVED), hashesOf(REVOKED)] });
  await markSent(parts, going, await broadcast(client, { to: address, data }));
}

/** Refuses a contract that the client's account cannot write to, so that a wrong setting shows at the start. */
export async function connectAnchorer(client: SendingClient, address: Address): Promise<Chore> {
  const account = client.account.address;
  const mayWrite = await onChain(async () => {
    await readContract(client, { address, abi, functionName: "anchorsOf", args: [[]] });
    const role = await readContract(client, { address, abi, functionName: "OPERATIONS_ROLE" });
    return readContract(client, { address, abi, functionName: "hasRole", args: [role, account] });
  });
  if (!mayWrite) throw new PassrootError("ANCHOR_ROLE_MISSING", `${account} needs OPERATIONS_ROLE in ${address}.`);
  return {
    name: "Anchoring",
    everyMs: client.pollingInterval,
    async run(parts, stop) {
      if ((await dueAnchors(parts)).length === 0) return;
      await withLease(parts, "anchors", LEASE_MS, () => onChain(() => reconcile(parts, client, address, stop)));
    },
  };
}
