import { expect } from "chai";
import { recordOfResult, type Provider } from "../../sdk/issuer";
import { TEST_PERSON } from "../../sdk/testing/person";
import { didit, refusalOf, RESULT, stripe, today } from "./support";

const neutral = (change: object) => ({ ...RESULT, ...change });

describe("providers' results", () => {
  const read = (provider: Provider, result: unknown) => recordOfResult(result, { provider, today });

  it("gives Didit's record, from the fields or from the zone", () => {
    expect(read("didit", didit())).to.eql({ ...TEST_PERSON, issuer: "NLD", nationality: "BEL" });
    expect(recordOfResult(didit(), { provider: "didit", documentType: "passport", today })).to.eql(TEST_PERSON);
  });

  it("gives Stripe's record, which has no nationality", () => {
    expect(read("stripe", stripe())).to.eql({ ...TEST_PERSON, issuer: "NLD", nationality: null });
  });

  const [check] = didit().id_verifications;
  const cases: [Provider, unknown, string][] = [
    ["neutral", neutral({ status: "pending" }), `RESULT_PENDING: The result's status is "pending"`],
    ["neutral", neutral({ status: "DECLINED" }), `RESULT_DECLINED: The result's status is "declined"`],
    ["neutral", neutral({ status: "not approved" }), "RESULT_STATUS_UNKNOWN: The result's status is unknown"],
    ["neutral", neutral({ status: true }), "RESULT_STATUS_UNKNOWN"],
    ["neutral", neutral({ status: undefined }), "FIELD_MISSING: The result's status is missing"],
    ["neutral", neutral({ environment: "sandbox" }), "RESULT_SANDBOX: The result is from a sandbox"],
    ["neutral", neutral({ environment: undefined }), "RESULT_SANDBOX: The result may be from a sandbox"],
    ["neutral", neutral({ sandbox: true }), "RESULT_MALFORMED: The result has a field other than"],
    ["neutral", neutral({ version: 2 }), "RESULT_MALFORMED: The result is not version 1"],
    ["neutral", null, "RESULT_MALFORMED"],
    ["didit", didit({ status: "In Review" }), `RESULT_PENDING: The result's status is "In Review"`],
    ["didit", didit({ status: "Kyc Expired" }), `RESULT_LAPSED: The result's status is "Kyc Expired"`],
    ["didit", didit({}, { status: "Declined" }), "RESULT_DECLINED: The result's id_verifications[].status"],
    ["didit", didit({ environment: "sandbox" }), "RESULT_SANDBOX: The result is from a sandbox"],
    ["didit", didit({ id_verifications: null }), "FIELD_MISSING: The result's id_verifications[].status"],
    ["didit", didit({ id_verifications: [check, check] }), "RESULT_MALFORMED: The result's id_verifications holds 2"],
    ["didit", didit({}, { expiration_date: null }), "FIELD_MISSING: The result's id_verifications[].expiration_date"],
    ["didit", stripe(), "RESULT_MALFORMED: The result is not a session's decision"],
    ["stripe", stripe({ status: "requires_input" }), "RESULT_PENDING"],
    ["stripe", stripe({ status: "canceled" }), "RESULT_LAPSED"],
    ["stripe", stripe({}, { status: "unverified" }), "RESULT_DECLINED"],
    ["stripe", stripe({ livemode: false }), "RESULT_SANDBOX: The result is from a sandbox"],
    ["stripe", stripe({ livemode: "false" }), "RESULT_SANDBOX: The result may be from a sandbox"],
    ["stripe", stripe({ last_verification_report: "vr_1" }), "FIELD_MISSING: The result's last_verification_report"],
    ["stripe", didit(), "RESULT_MALFORMED: The result is not a verification session"],
    ["toString" as Provider, RESULT, "RESULT_MALFORMED: The provider must be one of neutral, didit, stripe."],
  ];
  for (const [provider, result, refusal] of cases) {
    it(`refuses for ${provider} with ${refusal}`, () => {
      expect(refusalOf(() => read(provider, result)).slice(0, refusal.length)).to.equal(refusal);
    });
  }
});
