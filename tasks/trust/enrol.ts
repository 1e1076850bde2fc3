import type { HardhatRuntimeEnvironment } from "hardhat/types";
import { createClient, custom, stringToHex, type Address } from "viem";
import { call } from "viem/actions";
import { onChain, RevertError } from "../../sdk/client/errors";
import { send } from "../../sdk/client/send";
import { readSigners } from "../../sdk/client/signers";
import { encodeEnrolCall } from "../../sdk/client/trust";
import { keyHashOf } from "../../sdk/documents/certificate";
import { isKnownCountry } from "../../sdk/encoding/countries";
import { serialToHex } from "../../sdk/encoding/trust";
import { checkSigner, type CheckedSigner } from "../../sdk/trust/check";
import { checkEach, refusedOf, type Refused } from "../../sdk/trust/entries";
import { readItemFiles } from "../../sdk/trust/files";
import type { Item } from "../../sdk/trust/items";
import type { Trust } from "../../sdk/trust/trust";
import { readTrustFolder } from "../../sdk/trust/trust-folder";
import { fingerprintOf } from "../../sdk/trust/x509";
import { callerOf, clientOf, holdersOf } from "../governance/chain";
import { carryOut, type Call } from "../support/governed-calls";
import { checkNetwork } from "../support/network";
import { TaskError } from "../support/refusal";
import { chunksOf, idOf, openStore, type Store } from "./store";

export interface EnrolArgs {
  trust: string;
  files: string[];
  issuers?: string;
  dryRun: boolean;
}

/** Counts of enrolments: a certificate has one for each issuer of its country. */
export interface EnrolResult {
  known: number;
  checkedOnChain: number;
  byGovernance: number;
  refused: Refused[];
}

type Enrolment = Call & { item: Item; needsGovernance: boolean };

const ENROLMENTS_PER_BATCH = 5;

function parseIssuers(text: string | undefined): string[] | undefined {
  const issuers = text?.split(",").map((code) => code.trim().toUpperCase());
  if (issuers === undefined || issuers.every(isKnownCountry)) return issuers;
  throw new TaskError("INVALID_ISSUERS", "--issuers must be issuers' codes of three letters, such as NLD,FRA.");
}

/** The certificates that the store has accepted, less those that were revoked or removed since. */
async function readStanding(hre: HardhatRuntimeEnvironment, store: Store): Promise<Set<string>> {
  const registry = store.deployment.proxies.passportRegistry.address;
  const trusted = new Set((await readSigners(clientOf(hre), { registry })).map(({ keyHash }) => keyHash));
  const revoked = new Set(store.revoked.map(idOf));
  const standing = store.enrolled.filter((each) => trusted.has(each.keyHash) && !revoked.has(idOf(each)));
  return new Set(standing.map((each) => [idOf(each), each.keyHash, each.issuer].join()));
}

/** The calls for the certificates that do not stand already, each once. */
function plan(
  { to, trust, standing }: { to: Address; trust: Trust; standing: ReadonlySet<string> },
  signers: readonly (CheckedSigner & { item: Item })[],
  only: string[] | undefined,
): { enrolments: Enrolment[]; known: number } {
  const [enrolments, known] = [new Map<string, Enrolment>(), new Set<string>()];
  for (const signer of signers) {
    const { certificate, countryKey, obstacle, item } = signer;
    for (const issuer of countryKey.issuers.filter((code) => only?.includes(code) ?? true)) {
      const id = [
        idOf({ countryKeyId: countryKey.id, serial: serialToHex(certificate.serial) }),
        keyHashOf(certificate.key),
        stringToHex(issuer),
      ].join();
      const vouched = obstacle ? `, whose signature (${obstacle}) was checked off chain` : "";
      const description = `enrol for ${issuer} the certificate with the SHA-256 ${fingerprintOf(certificate)}${vouched}`;
      const data = encodeEnrolCall(trust, signer, issuer);
      if (standing.has(id)) known.add(id);
      else enrolments.set(id, { to, data, description, item, needsGovernance: obstacle !== undefined });
    }
  }
  return { enrolments: [...enrolments.values()], known: known.size };
}

/** Those that the chain would take from `account`. It alone knows its cut-off, and what was revoked or removed. */
async function screen(
  hre: HardhatRuntimeEnvironment,
  enrolments: readonly Enrolment[],
  account: Address | undefined,
  refused: Refused[],
): Promise<Enrolment[]> {
  const accepted: Enrolment[] = [];
  for (const enrolment of enrolments) {
    const { to, data, item } = enrolment;
    try {
      await onChain(() => call(clientOf(hre), { account, to, data }));
      accepted.push(enrolment);
    } catch (error) {
      if (!(error instanceof RevertError) || error.errorName === "EnrolmentPaused") throw error;
      if (!item.isEntry) throw new TaskError(error.code, refusedOf(item, error).message);
      refused.push(refusedOf(item, error));
    }
  }
  return accepted;
}

/** These need no role, so the caller sends them even after a hand-over. */
async function sendAll(hre: HardhatRuntimeEnvironment, calls: readonly Call[], dryRun: boolean): Promise<void> {
  if (calls.length > 0 && !dryRun) await checkNetwork(hre, { sends: true });
  const account = await callerOf(hre);
  const transport = custom(hre.network.provider, { retryCount: 0 });
  for (const { to, data, description } of calls) {
    if (dryRun || account === undefined) {
      console.log(`Would send: ${description}.`);
      continue;
    }
    const receipt = await send(createClient({ account, transport, ccipRead: false, pollingInterval: 500 }), {
      to,
      data,
    });
    console.log(`Sent ${receipt.transactionHash}, for ${receipt.gasUsed.toLocaleString("en-US")} gas: ${description}.`);
  }
}

export async function enrol(hre: HardhatRuntimeEnvironment, args: EnrolArgs): Promise<EnrolResult> {
  const [only, { dryRun }] = [parseIssuers(args.issuers), args];
  const trust = await readTrustFolder(args.trust);
  const items = await readItemFiles(args.files);
  const store = await openStore(hre, trust);
  const { passed, refused } = checkEach(items, "certificate", (item) => ({ ...checkSigner(trust, item.bytes), item }));
  const standing = await readStanding(hre, store);
  const { enrolments, known } = plan({ to: store.address, trust, standing }, passed, only);

  const [governor] = await holdersOf(clientOf(hre), store.address, "SECURITY_ROLE");
  const accepted = await screen(hre, enrolments, governor, refused);
  for (const { message } of refused) console.log(`Refused ${message}`);
  if (known + accepted.length === 0) {
    const cause =
      refused.length > 0
        ? "each certificate was refused"
        : `the files hold no certificate${only ? " of those issuers" : ""}`;
    throw new TaskError("NO_SIGNERS", `There is no signer to enrol: ${cause}.`);
  }

  const open = accepted.filter(({ needsGovernance }) => !needsGovernance);
  const governed = accepted.filter(({ needsGovernance }) => needsGovernance);
  await sendAll(hre, open, dryRun);
  for (const calls of chunksOf(governed, ENROLMENTS_PER_BATCH)) {
    await carryOut(hre, { name: "trust-enrol", calls, role: "SECURITY_ROLE", dryRun });
  }
  console.log(
    `By the chain's check: ${open.length}. By governance: ${governed.length}. ` +
      `Enrolled before: ${known}. Refused: ${refused.length}.`,
  );
  return { known, checkedOnChain: open.length, byGovernance: governed.length, refused };
}
