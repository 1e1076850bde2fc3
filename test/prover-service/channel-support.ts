import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { WebSocket, WebSocketServer } from "ws";
import type { Registration } from "../../sdk/encoding/statement";
import type { RegistrationJob, WorkOptions } from "../../sdk/holder/ports";
import type { ProverServiceOptions } from "../../sdk/prover-service/service";
import { TEST_ISSUER } from "../../sdk/testing/people";
import { readRecording } from "../../sdk/testing/recordings";
import { startProverService } from "../support/prover-service";

let made: RegistrationJob | undefined;
export const job = (): RegistrationJob =>
  (made ??= {
    document: TEST_ISSUER.issue("kyc"),
    secretHash: 123456789012345n,
    signerPath: { root: 1n, index: 0, siblings: [] },
    date: "2026-12-01",
  });

/** Cargo for the channel, which does not judge proofs. */
export const registration = (): Registration => ({
  documentType: "aadhaar",
  circuit: "registerAadhaar",
  proof: readRecording("registerAadhaar"),
});

/** Notes what reaches it, and answers when the test lets it. */
function heldJobs() {
  const jobs = {
    given: [] as { job: RegistrationJob; signal?: AbortSignal }[],
    gate: Promise.resolve(),
    hold() {
      let release!: () => void;
      jobs.gate = new Promise((resolve) => (release = resolve));
      return release;
    },
    async run(job: RegistrationJob, { signal, onProgress }: WorkOptions = {}) {
      jobs.given.push({ job, signal });
      onProgress?.("Proving");
      await Promise.race([jobs.gate, once(signal!, "abort")]);
      signal!.throwIfAborted();
      return registration();
    },
  };
  return jobs;
}

/** Gives the frames to pass on in place of one. `index` counts within a direction, from the handshake's frame. */
export type Meddle = (frame: Buffer, at: { connection: number; index: number; toServer: boolean }) => Buffer[];

/** Call it inside a `describe`. Whatever a test starts through it is closed after that test. */
export function useChannels() {
  const parts: { close: () => unknown }[] = [];
  afterEach(async () => {
    for (const part of parts.splice(0).reverse()) await part.close();
  });
  const keep = <Part extends { close: () => unknown }>(part: Part) => (parts.push(part), part);

  async function serve(options: Partial<ProverServiceOptions> = {}) {
    const jobs = heldJobs();
    return { jobs, ...keep(await startProverService({ jobs, ...options })) };
  }

  /** A WebSocket server between a client and `url`. `heard` has each connection's frames from the client. */
  async function between(url: string, meddle: Meddle = (frame) => [frame]) {
    const heard: Buffer[][] = [];
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0 }).on("connection", (client) => {
      const connection = heard.push([]) - 1;
      const upstream = new WebSocket(url);
      const opened = new Promise((resolve) => upstream.once("open", resolve));
      client.on("message", (frame: Buffer) => heard[connection].push(frame));
      for (const [from, to] of [
        [client, upstream],
        [upstream, client],
      ]) {
        let index = 0;
        from.on("message", (frame: Buffer) => {
          const frames = meddle(frame, { connection, index: index++, toServer: from === client });
          void opened.then(() => frames.forEach((passed) => to.send(passed)));
        });
        from.on("close", () => to.close()).on("error", () => to.terminate());
      }
    });
    await once(server, "listening");
    const cut = () => server.clients.forEach((client) => client.terminate());
    keep({ close: () => (cut(), server.close()) });
    return { url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}`, heard, cut, clients: server.clients };
  }

  return { keep, serve, between };
}
