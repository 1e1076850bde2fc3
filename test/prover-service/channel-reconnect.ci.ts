import { once } from "node:events";
import type { AddressInfo } from "node:net";
import { expect } from "chai";
import { WebSocket, WebSocketServer } from "ws";
import type { ConnectionStatus } from "../../sdk/holder/ports";
import { MAX_SENDS } from "../../sdk/holder/remote/calls";
import { backoffMs, DEFAULT_TIMING } from "../../sdk/holder/remote/connection";
import { attestWith } from "../../sdk/testing/attester";
import { attester } from "../attestation/token-support";
import { until } from "../support/until";
import { refusal } from "../support/refusal";
import { job, registration, useChannels, type Meddle } from "./channel-support";

const HASH = `0x${"ab".repeat(32)}` as const;

function watcher() {
  const seen: ConnectionStatus[] = [];
  return { seen, onStatus: (status: ConnectionStatus) => seen.push(status) };
}

describe("a channel that loses its connection", () => {
  const { keep, serve, between } = useChannels();

  it("shakes hands anew, with a fresh key and nonce, and gives its job again", async () => {
    const service = await serve();
    const release = service.jobs.hold();
    const proving = keep(await service.prover().connect()).proveRegistration(job());
    await until(() => service.jobs.given.length === 1);
    service.cut();
    await until(() => service.jobs.given.length === 2);
    release();
    expect(await proving).to.deep.equal(registration());
    const [first, second] = service.received.map(([hello]) => JSON.parse(`${hello}`));
    expect([first.key, first.nonce]).not.to.include(second.key).and.not.to.include(second.nonce);
    expect(service.jobs.given.map((given) => given.job)).to.deep.equal([job(), job()]);
  });

  it("gives a relay again, and never a call that was answered", async () => {
    const sent: unknown[] = [];
    const service = await serve({ relay: { send: async (proof) => (sent.push(proof) === 1 && service.cut(), HASH) } });
    const channel = keep(await service.prover().connect());
    expect(await channel.relay(await channel.proveRegistration(job()))).to.equal(HASH);
    expect([channel.relays, sent, service.jobs.given.length]).to.deep.equal([
      true,
      [registration(), registration()],
      1,
    ]);
  });

  it("has one attempt in flight, however many calls come meanwhile", async () => {
    let [live, most] = [0, 0];
    class Counted extends WebSocket {
      constructor(url: string) {
        super(url);
        most = Math.max(most, ++live);
      }
      override terminate() {
        live--;
        super.terminate();
      }
    }
    const [service, { seen, onStatus }] = [await serve(), watcher()];
    const channel = keep(await service.prover({ WebSocket: Counted }).connect({ onStatus }));
    service.setOnline(false);
    await until(() => seen.length > 1);
    const proofs = Promise.all([channel.proveRegistration(job()), channel.proveRegistration(job())]);
    await until(() => seen.length > 5);
    service.setOnline(true);
    expect([await proofs, most, service.jobs.given.length]).to.deep.equal([[registration(), registration()], 1, 2]);
  });

  it("counts failed handshakes, not open sockets, and starts again from 0 after a success", async () => {
    let refusals = 2;
    const attest = attestWith(attester());
    const service = await serve({
      attest: (request) => (refusals-- > 0 ? Promise.reject(new Error()) : attest(request)),
    });
    const { seen, onStatus } = watcher();
    keep(await service.prover({ timing: { maxAttempts: 3 } }).connect({ onStatus }));
    refusals = 2;
    service.cut();
    await until(() => seen.length === 7);
    const story = seen.map(({ connected, reconnectAttempts }) => `${connected ? "up" : "down"} ${reconnectAttempts}`);
    expect(story).to.deep.equal(["down 1", "down 2", "up 0", "down 0", "down 1", "down 2", "up 0"]);
  });

  it("doubles its delay up to a limit, with jitter of a half", () => {
    const delays = (random: number) => [0, 1, 2, 5, 2000].map((count) => backoffMs(count, DEFAULT_TIMING, random));
    expect(delays(0)).to.deep.equal([250, 500, 1000, 7500, 7500]);
    expect(delays(1)).to.deep.equal([500, 1000, 2000, 15_000, 15_000]);
  });

  it("gives up after its attempts, and tries again at the next call", async () => {
    const service = await serve();
    const prover = service.prover({ timing: { maxAttempts: 2 } });
    const channel = keep(await prover.connect());
    service.setOnline(false);
    await refusal(prover.connect(), "PROVER_UNREACHABLE");
    await refusal(channel.proveRegistration(job()), "PROVER_UNREACHABLE");
    service.setOnline(true);
    expect(await channel.proveRegistration(job())).to.deep.equal(registration());
  });

  it("gives up a call that brings the connection down each time", async () => {
    let runs = 0;
    const service = await serve({ jobs: { run: () => new Promise(() => (runs++, service.cut())) } });
    await refusal(keep(await service.prover().connect()).proveRegistration(job()), "PROVER_UNREACHABLE");
    expect(runs).to.equal(MAX_SENDS);
  });

  it("closes a socket that opens after its timeout, and says nothing on it", async () => {
    class Stubborn extends WebSocket {
      override close(code?: number) {
        if (this.readyState !== WebSocket.CONNECTING) super.close(code);
      }
      override terminate() {}
    }
    let admit: (() => void) | undefined;
    const verifyClient = (_: unknown, done: (verdict: boolean) => void) => void (admit = () => done(true));
    const server = keep(new WebSocketServer({ host: "127.0.0.1", port: 0, verifyClient }));
    await once(server, "listening");
    const url = `ws://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const { seen, onStatus } = watcher();
    const prover = (await serve()).prover({ url, WebSocket: Stubborn, timing: { handshakeMs: 20, maxAttempts: 1 } });
    await refusal(prover.connect({ onStatus }), "PROVER_UNREACHABLE");

    const heard: unknown[] = [];
    const closed = new Promise((resolve) =>
      server.on("connection", (socket) => socket.on("message", (frame) => heard.push(frame)).on("close", resolve)),
    );
    await until(() => admit);
    admit!();
    expect([await closed, heard, seen]).to.deep.equal([1000, [], [{ connected: false, reconnectAttempts: 1 }]]);
  });

  it("finds a silent connection by its heartbeats, and keeps one that answers", async () => {
    const service = await serve();
    const silent: Meddle = (frame, { connection, index }) => (connection === 0 && index > 0 ? [] : [frame]);
    const { url, heard } = await between(service.url, silent);
    const channel = keep(await service.prover({ url, timing: { heartbeatMs: 250 } }).connect());
    expect(await channel.proveRegistration(job())).to.deep.equal(registration());
    await until(() => heard.at(-1)!.length > 5);
    expect([heard.length, heard[0].length]).to.deep.equal([2, 4]);
  });

  it("ends for good when the server comes back with a bad attestation", async () => {
    let audience: string | undefined;
    const attest = attestWith(attester());
    const service = await serve({
      attest: (request) => attest({ ...request, audience: audience ?? request.audience }),
    });
    service.jobs.hold();
    const channel = keep(await service.prover().connect());
    const proving = channel.proveRegistration(job());
    await until(() => service.jobs.given.length === 1);
    audience = "another";
    service.cut();
    await refusal(proving, "ATTESTATION_REFUSED");
    audience = undefined;
    await refusal(channel.proveRegistration(job()), "ATTESTATION_REFUSED");
    expect(service.received.map((frames) => frames.length)).to.deep.equal([2, 1]);
  });

  it("sleeps when it is ended as idle, until the next call", async () => {
    const service = await serve({ limits: { idleMs: 300 } });
    const { seen, onStatus } = watcher();
    const channel = keep(await service.prover({ timing: { heartbeatMs: 150 } }).connect({ onStatus }));
    await until(() => service.connections() === 0);
    expect(service.logs).to.deep.equal(["channel ended: idle"]);
    expect(seen).to.deep.equal([{ connected: true, reconnectAttempts: 0 }]);
    expect(await channel.proveRegistration(job())).to.deep.equal(registration());
  });

  it("stops connecting when its signal aborts, and not once it has connected", async () => {
    const [service, reason] = [await serve(), new Error("enough")];
    const [early, late] = [new AbortController(), new AbortController()];
    const channel = keep(await service.prover().connect({ signal: late.signal }));
    late.abort();
    expect(await channel.proveRegistration(job())).to.deep.equal(registration());
    service.setOnline(false);
    const connecting = service.prover().connect({ signal: early.signal, onStatus: () => early.abort(reason) });
    expect(await connecting.catch((error) => error)).to.equal(reason);
  });

  it("drops a call that is aborted, and all of them when it is closed", async () => {
    const [service, stop] = [await serve(), new AbortController()];
    service.jobs.hold();
    const channel = await service.prover().connect();
    const aborted = channel.proveRegistration(job(), { signal: stop.signal, onProgress: () => stop.abort() });
    expect(await aborted.catch((error) => error)).to.equal(stop.signal.reason);
    await until(() => service.jobs.given[0].signal!.aborted);
    await refusal(channel.proveRegistration(job(), { onProgress: channel.close }), "CHANNEL_CLOSED");
    await refusal(channel.relay(registration()), "CHANNEL_CLOSED");
    await until(() => service.connections() === 0);
    expect(service.received).to.have.length(1);
  });
});

describe("a channel whose frames are meddled with", () => {
  const { keep, serve, between } = useChannels();

  /** Each acts on one direction's sealed frames. `passes` is how many genuine frames come before the false one. */
  const MEDDLING: Record<string, { passes: number; change: (frames: Buffer[]) => Buffer[] }> = {
    altered: { passes: 0, change: ([frame]) => [Buffer.from(frame.map((byte, i) => (i === 40 ? byte ^ 1 : byte)))] },
    shortened: { passes: 0, change: ([frame]) => [frame.subarray(1)] },
    replayed: { passes: 1, change: ([frame]) => [frame, frame] },
    reordered: { passes: 0, change: ([first, second]) => (second ? [second, first] : []) },
  };

  for (const [name, { passes, change }] of Object.entries(MEDDLING)) {
    for (const direction of [true, false]) {
      it(`ends at a frame that is ${name} on its way to the ${direction ? "server" : "client"}`, async () => {
        const service = await serve();
        service.jobs.hold();
        const frames: Buffer[] = [];
        const { url, heard } = await between(service.url, (frame, { connection, index, toServer }) => {
          if (connection > 0) return [];
          return index > 0 && toServer === direction ? (frames.push(frame), change(frames)) : [frame];
        });
        const channel = await service.prover({ url }).connect();
        let progress = 0;
        const calls = [0, 1].map(() => channel.proveRegistration(job(), { onProgress: () => progress++ }));
        await until(() => heard.length === 2);
        keep(channel).close();
        await Promise.all(calls.map((call) => refusal(call, "CHANNEL_CLOSED")));
        expect(direction ? service.jobs.given.length : progress).to.equal(passes);
        expect(service.logs).to.deep.equal(direction ? ["channel ended: broken"] : []);
      });
    }
  }

  it("takes no frame of an earlier channel, though the hello is replayed too", async () => {
    const service = await serve();
    await keep(await service.prover().connect()).proveRegistration(job());
    const [[hello, frame]] = service.received;
    const socket = new WebSocket(service.url).on("open", () => socket.send(hello));
    socket.on("message", () => socket.send(frame));
    expect([(await once(socket, "close"))[0], service.jobs.given.length]).to.deep.equal([4000, 1]);
  });
});
