// Proving and sending a registration. All of it comes after the holder's confirmation.
import { readKeyHash } from "../../client/keys";
import { encodeRegisterCall, prepareRegistration } from "../../client/register";
import { LEAF_SPARE_GAS } from "../../client/send";
import { prepareSignerCall, SIGNER_SPARE_GAS } from "../../client/trust";
import { documentSigner } from "../../documents/document";
import { registerCircuitOf } from "../../documents/register-circuit";
import { dateToNumber } from "../../encoding/date";
import { DOCUMENT_TYPES } from "../../encoding/document-type";
import { commitmentOf, documentNullifierOf, hashSecret } from "../../encoding/identity";
import { REGISTER_SIGNALS } from "../../encoding/proof";
import { signerLeaf } from "../../encoding/signer";
import type { Registration } from "../../encoding/statement";
import { decodeText } from "../../sanctions/decode-text";
import { download, parseWebAddress } from "../../sanctions/http";
import type { RegistrationJob } from "../ports";
import { decodeRegistration, encodeProof } from "../wire";
import { findIdentityPath, type Facts } from "./facts";
import { hasCode, isOutOfDate, outOfDate, ProvingError } from "./faults";
import type { RegistrationReview } from "./snapshot";
import { searchLeaf, transact } from "./transact";
import type { Work } from "./work";

async function fetchTrustFile({ network, signal }: Work): Promise<string> {
  const url = parseWebAddress(network.trustUrl ?? "");
  const file = url ? await download(url, { signal }) : { fault: "its address is not http or https" };
  if ("fault" in file) throw new ProvingError("TRUST_FETCH_FAILED", `Cannot download the trust file: ${file.fault}.`);
  return decodeText(file);
}

async function submitSigner(work: Work, { registry }: Facts, certificate: Uint8Array): Promise<void> {
  const { network, holder, journal } = work;
  const submission = { hub: network.hub, certificate, issuer: holder.identity.record.issuer };
  await transact(work, {
    subject: "signer",
    call: await prepareSignerCall(network.client, { ...submission, trustFile: () => fetchTrustFile(work) }),
    spareGas: SIGNER_SPARE_GAS,
    search: searchLeaf(work, registry, "SignerAdded", signerLeaf(documentSigner(holder.document))),
    beforeSending: () => work.report({ sent: "registration" }),
  });
  await journal.drop("signer");
}

/** The registry knows the document. Only the tree itself, and no snapshot of it, can say under whose secret. */
async function explainRegistered(work: Work): Promise<ProvingError> {
  work.session.skipsSnapshot = true;
  if (await findIdentityPath(work)) return outOfDate();
  const cause = "This document is registered under another secret, or its registration was removed";
  return new ProvingError("REGISTERED_WITH_OTHER_SECRET", `${cause}: restore the wallet that registered it.`);
}

async function prepareJob(work: Work, facts: Facts, submitsSigner: boolean): Promise<RegistrationJob> {
  const { client, hub } = work.network;
  const { document, identity, secretHash } = work.holder;
  try {
    return {
      document,
      secretHash,
      ...(await prepareRegistration(client, { hub, identity, signer: documentSigner(document) })),
    };
  } catch (error) {
    if (hasCode(error, "DOCUMENT_ALREADY_REGISTERED")) throw await explainRegistered(work);
    if (!hasCode(error, "SIGNER_UNKNOWN") || !submitsSigner || !("signerCertificate" in document)) throw error;
    await submitSigner(work, facts, document.signerCertificate);
    return prepareJob(work, facts, false);
  }
}

/** The job that was begun earlier today, though the signer tree may have grown since; or else this one, noted. */
async function pinJob({ journal }: Work, fresh: RegistrationJob): Promise<RegistrationJob> {
  const { job } = await journal.read("registration");
  if (job?.date === fresh.date) {
    return { ...fresh, signerPath: { root: BigInt(job.root), index: job.index, siblings: job.siblings.map(BigInt) } };
  }
  const { root, index, siblings } = fresh.signerPath;
  await journal.write("registration", {
    job: { date: fresh.date, root: String(root), index, siblings: siblings.map(String) },
  });
  return fresh;
}

/** A document registers once, so a commitment to any other secret or record would lose it for good. */
function assertOwn({ holder: { identity } }: Work, job: RegistrationJob, registration: Registration): void {
  const expected = {
    commitment: commitmentOf(identity, job.secretHash),
    documentNullifier: documentNullifierOf(identity),
    signerRoot: job.signerPath.root,
    documentType: DOCUMENT_TYPES[identity.documentType],
    date: dateToNumber(job.date),
  };
  const { documentType, circuit, proof } = registration;
  const isOwn =
    documentType === identity.documentType &&
    circuit === registerCircuitOf(job.document) &&
    proof.pubSignals.join() === REGISTER_SIGNALS.map((name) => expected[name]).join();
  if (isOwn) return;
  const message = "The prover's proof does not register this document under this wallet's secret, so it was not sent.";
  throw new ProvingError("REGISTRATION_MISMATCH", message);
}

export async function proveRegistration(work: Work, facts: Facts, review: RegistrationReview): Promise<void> {
  const { network, holder, journal, signal, report } = work;
  if ((await journal.read("registration")).proof !== undefined) return;
  const target = { hub: network.hub, documentType: holder.identity.documentType };
  // Also for a remote proof: a document should not leave for a circuit that the chain does not take.
  const keyHash = await readKeyHash(network.client, { ...target, circuit: registerCircuitOf(holder.document) });
  const job = await pinJob(work, await prepareJob(work, facts, review.submitsSigner));

  const prover = review.provedOn === "remote" ? work.session.channel : work.deviceProver;
  if (!prover) throw new ProvingError("NO_PROVER", "The remote prover is gone.");
  signal.throwIfAborted();
  report({ progress: "Proving the registration" });
  const options = { keyHash, signal, onProgress: (progress: string) => report({ progress }) };
  const registration = await prover.proveRegistration(job, options).catch(async (error: unknown) => {
    if (isOutOfDate(error)) await journal.drop("registration");
    throw error;
  });
  assertOwn(work, job, registration);
  await journal.write("registration", { proof: encodeProof(registration) });
}

export async function sendRegistration(work: Work, { registry }: Facts, review: RegistrationReview): Promise<void> {
  const { network, holder, journal, report } = work;
  const { proof } = await journal.read("registration");
  // Another flow on the same wallet has finished it, or found it stale.
  if (proof === undefined) throw outOfDate();
  const registration = decodeRegistration(proof);
  // The wallet gives its secret only while the storage holds it, and proving may have taken minutes.
  const commitment = commitmentOf(holder.identity, hashSecret(await work.wallet.getSecret()));
  if (registration.proof.pubSignals[REGISTER_SIGNALS.indexOf("commitment")] !== commitment) {
    throw new ProvingError(
      "REGISTRATION_MISMATCH",
      "The wallet no longer holds the secret that the proof was made for.",
    );
  }
  const registrationHash = await transact(work, {
    subject: "registration",
    call: encodeRegisterCall(network.hub, registration),
    spareGas: LEAF_SPARE_GAS,
    search: searchLeaf(work, registry, "IdentityAdded", commitment),
    ...(review.sentBy === "relay" && { relayed: registration }),
    beforeSending: () => report({ sent: "registration" }),
  }).catch(async (error: unknown) => {
    if (isOutOfDate(error)) await journal.drop("registration");
    throw error;
  });
  work.session.isRegistered = true;
  report({ sent: "registration", registrationHash });
  await journal.drop("registration");
}
