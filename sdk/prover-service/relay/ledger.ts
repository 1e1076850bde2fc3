// What the relay has signed. A proof, its nonce and its share of the budget are taken in one step, before anything is
// broadcast, so that no crash and no other instance can come between them.
import { isHex, keccak256, type Address, type Hex } from "viem";
import { z } from "zod";
import { dayOf } from "../../encoding/date";
import { RelayError } from "./errors";
import type { Change, Table } from "./table";

const VERSION = 1;

const hex = z.custom<Hex>(isHex);
const wei = z.string().regex(/^\d+$/).transform(BigInt);

const entrySchema = z.object({
  version: z.literal(VERSION),
  id: hex,
  hash: hex,
  account: hex,
  nonce: z.int(),
  /** The day whose budget pays, and the most that the transaction can cost. */
  day: z.string(),
  reserved: wei,
  status: z.enum(["signed", "success", "reverted"]),
});
const slotSchema = z.object({ version: z.literal(VERSION), signed: hex });
const spendSchema = z.object({ version: z.literal(VERSION), wei });

/** The one transaction of a proof. */
export type Entry = z.output<typeof entrySchema>;

export interface Draft {
  id: Hex;
  account: Address;
  /** No nonce below this one is free. */
  firstNonce: number;
  reserved: bigint;
  sign: (nonce: number) => Promise<Hex>;
}

const write = (fields: object): string =>
  JSON.stringify({ version: VERSION, ...fields }, (_, part: unknown) =>
    typeof part === "bigint" ? String(part) : part,
  );

export class Ledger {
  constructor(
    private readonly table: Table,
    private readonly chainId: number,
    private readonly maxSpendPerDay: bigint,
  ) {}

  async find(id: Hex): Promise<Entry | undefined> {
    return (await this.#read(`proof:${id}`, entrySchema)).value;
  }

  /** The transaction that has a nonce. It is kept once mined, as a reorganisation could leave a gap before the next. */
  async signedAt(account: Address, nonce: number): Promise<Hex | undefined> {
    return (await this.#slot({ account, nonce })).value?.signed;
  }

  /** Gives a proof the first free nonce, or finds the transaction that it has. */
  async record({ id, account, firstNonce, reserved, sign }: Draft): Promise<Entry> {
    for (let nonce = firstNonce; ;) {
      const day = dayOf(Date.now() / 1000);
      const [spend, slot] = await Promise.all([this.#spend(day), this.#slot({ account, nonce })]);
      // Read after the spend, so that a copy which has just taken the last of the budget is found and not refused.
      const known = await this.#read(`proof:${id}`, entrySchema);
      if (known.value) return known.value;
      const total = (spend.value?.wei ?? 0n) + reserved;
      if (total > this.maxSpendPerDay) {
        const advice = "send the proof from an account of your own, or try again after midnight UTC";
        throw new RelayError("RELAY_BUDGET_SPENT", `The relay has too little left of today's budget: ${advice}.`);
      }
      if (slot.value) {
        nonce++;
        continue;
      }
      const signed = await sign(nonce);
      const entry: Entry = {
        version: VERSION,
        id,
        hash: keccak256(signed),
        account,
        nonce,
        day,
        reserved,
        status: "signed",
      };
      if (await this.table.swap([known.to(entry), slot.to({ signed }), spend.to({ wei: total })])) return entry;
    }
  }

  /**
   * Notes how a transaction ended, and gives back what it did not cost. With no `mined`, another took its nonce, and
   * the proof is forgotten. Only the first call for a transaction has any effect.
   */
  async settle(entry: Entry, mined?: { status: "success" | "reverted"; cost: bigint }): Promise<void> {
    for (;;) {
      const [known, spend] = await Promise.all([this.#read(`proof:${entry.id}`, entrySchema), this.#spend(entry.day)]);
      if (known.value?.hash !== entry.hash || known.value.status !== "signed") return;
      const spent = spend.value && { wei: spend.value.wei - entry.reserved + (mined?.cost ?? 0n) };
      const changes = [known.to(mined && { ...entry, status: mined.status }), spend.to(spent)];
      if (await this.table.swap(changes)) return;
    }
  }

  #slot({ account, nonce }: Pick<Entry, "account" | "nonce">): Promise<Row<z.output<typeof slotSchema>>> {
    return this.#read(`nonce:${account.toLowerCase()}:${nonce}`, slotSchema);
  }

  #spend(day: string): Promise<Row<z.output<typeof spendSchema>>> {
    return this.#read(`spend:${day}`, spendSchema);
  }

  async #read<Value>(row: string, schema: z.ZodType<Value>): Promise<Row<Value>> {
    const name = `${this.chainId}:${row}`;
    const from = await this.table.get(name);
    const to = (fields?: object): Change => ({ name, from, to: fields && write(fields) });
    try {
      return { value: from === undefined ? undefined : schema.parse(JSON.parse(from)), to };
    } catch {
      const message = `A record of the relay is damaged, or is not in version ${VERSION} of its format.`;
      throw new RelayError("RELAY_STATE_DAMAGED", message);
    }
  }
}

/** A row as it was read, and the change that replaces it unless another has. */
interface Row<Value> {
  value: Value | undefined;
  to: (fields?: object) => Change;
}
