// One chain and three people for the tests of jobs and of the relay, which share their proofs.
import { readDate } from "../../sdk/client/hub";
import { prepareRegistration } from "../../sdk/client/register";
import { identityOf } from "../../sdk/documents/document";
import { hashSecret } from "../../sdk/encoding/identity";
import type { Registration } from "../../sdk/encoding/statement";
import type { RegistrationJob } from "../../sdk/holder/ports";
import { proveRegistration } from "../../sdk/prover/register";
import { issuePerson, TEST_ISSUER } from "../../sdk/testing/people";
import { deployPassroot } from "../../sdk/testing/stack";

export const QUEUE_KEY = new Uint8Array(32).fill(7);
export const SURNAME = "QUEUEWORTHY";

async function build() {
  const stack = await deployPassroot();
  const { client, hub, provider } = stack;
  const people = await Promise.all(
    [1, 2, 3].map(async (serial) => {
      const document = issuePerson({ surname: SURNAME }, serial, await readDate(client));
      const [identity, secret] = [identityOf(document), 1000n + BigInt(serial)];
      const prepared = await prepareRegistration(client, { hub, identity, signer: TEST_ISSUER.signer });
      const job: RegistrationJob = { document, secretHash: hashSecret(secret), ...prepared };
      return { identity, secret, job };
    }),
  );
  const proofs = new Map<RegistrationJob, Registration>();
  const rpc = (method: string, ...params: unknown[]) => provider.request({ method, params });
  return {
    ...stack,
    people,
    rpc,
    proofs,
    proofOf: async (job: RegistrationJob) => proofs.get(job) ?? (await proveRegistration(job)),
    /** Gives a function that takes the chain back to now. */
    async mark() {
      const id = await rpc("evm_snapshot");
      return () => rpc("evm_revert", id);
    },
  };
}

export type World = Awaited<ReturnType<typeof build>>;

let world: Promise<World> | undefined;
export const useWorld = () => (world ??= build());
