// What a registry's interface promises, written as plainly as it can be. A change gives the error that it must get.
import { LeanIMT } from "@zk-kit/lean-imt";
import { poseidon2 } from "poseidon-lite/poseidon2";
import { dateToNumber, dayOf } from "../../sdk/encoding/date";
import { signerLeaf } from "../../sdk/encoding/signer";
import { DAY, HOUR } from "./chain";

type Refusal = string | undefined;

/** A tree, and each root that it has had, the latest first. */
class History {
  readonly tree = new LeanIMT<bigint>((left, right) => poseidon2([left, right]));
  readonly roots: { root: bigint; replacedAt: number; lifetime: number }[] = [];
  lifetime = HOUR;

  get root(): bigint {
    return this.tree.size === 0 ? 0n : this.tree.root;
  }

  /** Adds a leaf that is absent, and removes one that is there. */
  toggle(leaf: bigint, now: number): undefined {
    if (this.tree.has(leaf)) this.tree.update(this.tree.indexOf(leaf), 0n);
    else this.tree.insert(leaf);
    if (this.roots[0]) Object.assign(this.roots[0], { replacedAt: now, lifetime: this.lifetime });
    this.roots.unshift({ root: this.root, replacedAt: Infinity, lifetime: 0 });
  }

  endOf(root: bigint): number | undefined {
    const entry = this.roots.find((each) => each.root === root && root !== 0n);
    return entry && entry.replacedAt + Math.min(entry.lifetime, this.lifetime);
  }

  refusalOf(root: bigint, now: number, kind: string): Refusal {
    const end = this.endOf(root);
    return end === undefined ? `${kind}RootUnknown` : now >= end ? `${kind}RootExpired` : undefined;
  }
}

export class RegistryModel {
  readonly identities = new History();
  readonly signers = new History();
  readonly documents = new Set<number>();
  readonly barred = new Set<bigint>();
  /** The latest first. A list is a number that stands for its three roots. */
  readonly snapshots: {
    list: number;
    listDate: number;
    since: number;
    postedAt: number;
    grace: number;
    maxAge: number;
  }[] = [];
  window = { grace: HOUR, maxAge: 4 * HOUR };
  paused = false;

  constructor(public now: number) {}

  dateIn = (days: number): number => dateToNumber(dayOf(this.now + days * DAY));

  addIdentity(commitment: bigint, document: number, signerRoot: bigint): Refusal {
    if (this.documents.has(document)) return "DocumentAlreadyRegistered";
    const refusal = this.signers.refusalOf(signerRoot, this.now, "Signer");
    if (refusal) return refusal;
    if (this.identities.tree.has(commitment)) return "LeafAlreadyExists";
    this.documents.add(document);
    return this.identities.toggle(commitment, this.now);
  }

  removeIdentity(commitment: bigint): Refusal {
    return this.identities.tree.has(commitment) ? this.identities.toggle(commitment, this.now) : "LeafDoesNotExist";
  }

  addSigner(keyHash: bigint): Refusal {
    return this.isSigner(keyHash) ? "LeafAlreadyExists" : this.signers.toggle(leafOf(keyHash), this.now);
  }

  addCertifiedSigner(keyHash: bigint): Refusal {
    if (this.barred.has(keyHash)) return "SignerWasRemoved";
    return this.isSigner(keyHash) ? undefined : this.addSigner(keyHash);
  }

  removeSigner(keyHash: bigint): Refusal {
    this.barred.add(keyHash);
    return this.isSigner(keyHash) ? this.signers.toggle(leafOf(keyHash), this.now) : undefined;
  }

  isSigner = (keyHash: bigint): boolean => this.signers.tree.has(leafOf(keyHash));

  setRootLifetimes(identities: number, signers: number): Refusal {
    if (Math.max(identities, signers) > 7 * DAY) return "SettingOutOfRange";
    [this.identities.lifetime, this.signers.lifetime] = [identities, signers];
  }

  setSnapshot(list: number, listDate: number): Refusal {
    const [current] = this.snapshots;
    if (listDate > this.dateIn(0)) return "ListDateInFuture";
    if (listDate < current?.listDate) return "ListDateGoesBack";
    if (current?.list === list) Object.assign(current, { listDate, postedAt: this.now });
    else this.snapshots.unshift({ list, listDate, since: this.now, postedAt: this.now, ...this.window });
  }

  correctListDate(listDate: number): Refusal {
    if (this.snapshots.length === 0) return "SnapshotNotSet";
    if (listDate > this.dateIn(0)) return "ListDateInFuture";
    this.snapshots[0].listDate = listDate;
  }

  setSnapshotWindow(grace: number, maxAge: number): Refusal {
    if (grace > DAY || maxAge < HOUR) return "SettingOutOfRange";
    const [current, previous] = this.snapshots;
    this.window = { grace, maxAge };
    if (current) Object.assign(current, this.window);
    if (previous)
      [previous.grace, previous.maxAge] = [Math.min(previous.grace, grace), Math.min(previous.maxAge, maxAge)];
  }

  snapshotRefusal(list: number): Refusal {
    const age = this.snapshots.findIndex((each) => each.list === list);
    if (age < 0) return this.snapshots.length === 0 ? "SnapshotNotSet" : "SnapshotUnknown";
    if (age > 1) return "SnapshotSuperseded";
    const { grace, postedAt, maxAge } = this.snapshots[age];
    if (age === 1 && this.now >= this.snapshots[0].since + grace) return "SnapshotGraceOver";
    return this.now >= postedAt + maxAge ? "SnapshotTooOld" : undefined;
  }

  /** The seconds to come at which a root or a snapshot ends, the soonest first. */
  deadlines(): number[] {
    const [current, previous] = this.snapshots;
    return [
      ...[this.identities, this.signers].flatMap((each) =>
        each.roots.slice(1, 3).map(({ root }) => each.endOf(root) ?? 0),
      ),
      ...this.snapshots.slice(0, 2).map(({ postedAt, maxAge }) => postedAt + maxAge),
      previous ? current.since + previous.grace : 0,
    ]
      .filter((end) => end > this.now + 1)
      .sort((a, b) => a - b);
  }
}

const leafOf = (keyHash: bigint) => signerLeaf({ keyHash, country: "NLD" });
