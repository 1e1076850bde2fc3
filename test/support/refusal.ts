import { expect } from "chai";
import { isPassrootError, type PassrootError } from "../../sdk/encoding/errors";

export const failureOf = (work: Promise<unknown>) =>
  work.then(
    () => expect.fail("It did not fail."),
    (error) => error,
  );

/** Waits for an attempt that must fail with a typed error of this code, and gives the error. */
export async function refusal<Refusal extends PassrootError>(
  attempt: Promise<unknown>,
  code: string,
): Promise<Refusal> {
  const error: unknown = await attempt.then(
    () => expect.fail(`expected the refusal ${code}`),
    (thrown) => thrown,
  );
  if (!isPassrootError(error)) throw error;
  expect(error.code, error.message).to.equal(code);
  return error as Refusal;
}
