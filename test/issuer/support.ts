import { expect } from "chai";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { formatMrz } from "../../sdk/documents/mrz";
import { isPassrootError } from "../../sdk/encoding/errors";
import { TEST_PERSON } from "../../sdk/testing/person";
import { ROOT } from "../support/cli";

export const KEY = new Uint8Array(32).fill(9);
export const today = "2026-01-01";

export const sample = (name: string): string => readFileSync(path.join(ROOT, "samples/kyc", name), "utf8");
export const RESULT = JSON.parse(sample("result.json"));

// Written from the providers' published types. No provider made them.
export const didit = (session = {}, document = {}) => ({
  session_id: "00000000-0000-4000-8000-000000000000",
  status: "Approved",
  environment: "live",
  expected_details: { first_name: "Typed", last_name: "By The User" },
  id_verifications: [
    {
      status: "Approved",
      document_type: "Passport",
      document_number: "TEST00001",
      personal_number: "999999990",
      date_of_birth: "1990-05-17",
      expiration_date: "2045-12-31",
      date_of_issue: "2025-01-01",
      issuing_state: "NLD",
      nationality: "BEL",
      first_name: "Alex Sample",
      last_name: "Specimen",
      gender: "F",
      mrz: { mrz_string: formatMrz(TEST_PERSON, "TD3").replace(/.{44}/, "$&\n") },
      ...document,
    },
  ],
  ...session,
});

export const stripe = (session = {}, document = {}) => ({
  object: "identity.verification_session",
  livemode: true,
  status: "verified",
  last_verification_report: {
    document: {
      status: "verified",
      type: "passport",
      number: "TEST00001",
      dob: { day: 17, month: 5, year: 1990 },
      expiration_date: { day: 31, month: 12, year: 2045 },
      issued_date: { day: 1, month: 1, year: 2025 },
      issuing_country: "NL",
      first_name: "Alex Sample",
      last_name: "Specimen",
      sex: "female",
      ...document,
    },
  },
  ...session,
});

/** The code and the message of the refusal that `attempt` must throw, which may have no cause. */
export function refusalOf(attempt: () => unknown): string {
  try {
    attempt();
  } catch (error) {
    if (!isPassrootError(error)) throw error;
    expect(error.cause).to.equal(undefined);
    return `${error.code}: ${error.message}`;
  }
  return expect.fail("expected a refusal");
}

/** Gives the suite a temporary folder, and returns a function that names a file in it. */
export function useFolder(): (name: string) => string {
  let folder: string;
  before(() => void (folder = mkdtempSync(path.join(tmpdir(), "passroot-issuer-"))));
  after(() => rmSync(folder, { recursive: true, force: true }));
  return (name) => path.join(folder, name);
}
