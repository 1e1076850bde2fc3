import path from "node:path";
import type { IdentityDocument } from "../../documents/document";
import { readDocument } from "../../documents/read-document";
import { registerCircuitOf } from "../../documents/register-circuit";
import { dayOf } from "../../encoding/date";
import type { Policy } from "../../encoding/policy";
import { checkPolicy } from "../../prover/policy-check";
import { pickListedPerson, type ExamplePerson } from "../../sanctions/example-person";
import type { SanctionsList } from "../../sanctions/list";
import { readSanctionsList } from "../../sanctions/read-list";
import { RECORDING_TIME, SAMPLES_DIR } from "../../testing/recordings";

export interface DemoOptions {
  sdn?: string;
  passport?: string;
  document?: string;
  certificate?: string[];
  allowExpired?: boolean;
  proveAll?: boolean;
}

export interface DemoInputs {
  document: IdentityDocument;
  isSamplePassport: boolean;
  /** Whether the document's registration is the recorded proof. */
  replays: boolean;
  /** How the list's roots reach the registries: by the recorded attestation proof, a live one, or governance's word. */
  attestation: "recorded" | "live" | "none";
  /** The Unix time to set the chain to. */
  time: number;
  policy: Policy;
  list: SanctionsList;
  isSampleList: boolean;
  listedPerson: ExamplePerson;
}

/** Reads and checks all that the demo is given, with no proof and no chain. */
export async function readInputs(options: DemoOptions): Promise<DemoInputs> {
  const source = options.document ?? options.passport;
  const isSamplePassport = source === undefined;
  const replays = isSamplePassport && options.proveAll !== true;
  const time = replays ? RECORDING_TIME : Math.floor(Date.now() / 1000);
  const today = dayOf(time);
  const policy = { minAge: 18, sanctions: true, allowExpired: options.allowExpired === true };

  const certificates = options.certificate;
  const document = await readDocument(source ?? path.join(SAMPLES_DIR, "passport"), { today, certificates });
  registerCircuitOf(document);
  checkPolicy({ identity: document, policy, date: today });

  const read = await readSanctionsList(options.sdn ?? path.join(SAMPLES_DIR, "sdn"), { listDate: today });
  // An XML list has a date of its own, and a chain that is set back to a recording's day refuses a later one.
  const list = replays && read.listDate > today ? { ...read, listDate: today } : read;
  const isSampleList = options.sdn === undefined;
  const attestation = options.proveAll === true ? "live" : replays && isSampleList ? "recorded" : "none";
  const listedPerson = pickListedPerson(list);
  return { document, isSamplePassport, replays, attestation, time, policy, list, isSampleList, listedPerson };
}
