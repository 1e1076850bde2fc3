import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import { expect } from "chai";
import { WebSocket, type ClientOptions } from "ws";
import { PassrootError } from "../../sdk/encoding/errors";
import { createCipher, MAX_FRAME_BYTES } from "../../sdk/holder/remote/cipher";
import { cipherOf, CLOSE, createKeyPair, randomHex } from "../../sdk/holder/remote/handshake";
import { encodeMessage } from "../../sdk/holder/remote/messages";
import { encodeJob } from "../../sdk/holder/wire";
import { clientAddress, proxyList } from "../../sdk/server/address";
import { until } from "../support/until";
import { refusal } from "../support/refusal";
import { job, registration, useChannels } from "./channel-support";

const helloOf = (fields = {}) => ({ version: 1, key: createKeyPair().key, nonce: randomHex(), ...fields }) as const;
const from = (address: string) => ({ headers: { "x-forwarded-for": address } });

describe("the prover service", () => {
  const { keep, serve, between } = useChannels();

  /** `status` is that of the answer to the upgrade, and `closed` gives the close code. */
  async function dial(url: string, options?: ClientOptions) {
    const socket = keep(new WebSocket(url, options));
    const closed = new Promise<number>((resolve) => socket.on("close", resolve));
    const status = await new Promise<number>((resolve) =>
      socket.on("open", () => resolve(101)).on("error", ({ message }) => resolve(Number(message.slice(-3)))),
    );
    return { socket, status, closed };
  }

  /** A client that keeps to no rule but the cipher. */
  async function shakeHands(url: string) {
    const [{ socket, closed }, { secretKey, key }] = [await dial(url), createKeyPair()];
    const hello = helloOf({ key });
    socket.send(encodeMessage(hello));
    const cipher = await cipherOf("client", secretKey, hello, JSON.parse(`${(await once(socket, "message"))[0]}`));
    const send = async (message: object) => socket.send(await cipher.seal(encodeMessage(message)));
    const next = async () => JSON.parse(`${Buffer.from(await cipher.open((await once(socket, "message"))[0]))}`);
    return { send, next, closed };
  }

  it("limits connections, in all and for an address, and frees a place when one ends", async () => {
    const service = await serve({
      limits: { connections: 2, connectionsPerAddress: 1 },
      trustedProxies: ["127.0.0.1"],
    });
    const dialled = [];
    for (const host of [1, 1, 2, 3]) dialled.push(await dial(service.url, from(`192.0.2.${host}`)));
    expect(dialled.map(({ status }) => status)).to.deep.equal([101, 429, 101, 503]);
    dialled[0].socket.close();
    await until(() => service.connections() === 1);
    expect((await dial(service.url, from("192.0.2.1"))).status).to.equal(101);
  });

  it("limits an address's handshakes, whatever it claims to forward", async () => {
    const { url } = await serve({ limits: { handshakesPerMinute: 2 } });
    const statuses = [];
    for (const host of [1, 2, 3]) statuses.push((await dial(url, from(`192.0.2.${host}`))).status);
    expect(statuses).to.deep.equal([101, 101, 429]);
  });

  it("asks for no more tokens than its rate allows", async () => {
    let tokens = 0;
    const { url } = await serve({ limits: { handshakesPerSecond: 1 }, attest: async () => `token ${++tokens}` });
    const dialled = await Promise.all(Array.from({ length: 8 }, () => dial(url)));
    const hello = encodeMessage(helloOf());
    const outcomes = await Promise.all(
      dialled.map(({ socket, closed }) => {
        socket.send(hello);
        return Promise.race([closed, once(socket, "message").then(() => "welcome")]);
      }),
    );
    expect(outcomes).to.include(CLOSE.busy);
    expect(outcomes.filter((outcome) => outcome === "welcome")).to.have.length(tokens);
  });

  const FIRST_FRAMES: Record<string, [frame: () => Uint8Array, code: number]> = {
    "no JSON": [() => Buffer.from("GET /"), CLOSE.broken],
    "a key of small order": [() => encodeMessage(helloOf({ key: "00".repeat(32) })), CLOSE.broken],
    "a short nonce": [() => encodeMessage(helloOf({ nonce: "00" })), CLOSE.broken],
    "a long hello": [() => Buffer.from(JSON.stringify(helloOf()).padEnd(1025)), CLOSE.broken],
    "another version": [() => encodeMessage(helloOf({ version: 2 })), CLOSE.version],
    "a frame over the limit": [() => Buffer.alloc(MAX_FRAME_BYTES + 1), 1009],
  };
  for (const [name, [frame, code]] of Object.entries(FIRST_FRAMES)) {
    it(`spends no token on ${name}`, async () => {
      let tokens = 0;
      const { socket, closed } = await dial((await serve({ attest: async () => `token ${++tokens}` })).url);
      socket.send(frame());
      expect([await closed, tokens]).to.deep.equal([code, 0]);
    });
  }

  it("tells a client of another version not to come back", async () => {
    const service = await serve();
    const newer = class extends WebSocket {
      override send() {
        super.send(encodeMessage(helloOf({ version: 2 })));
      }
    };
    await refusal(service.prover({ WebSocket: newer }).connect(), "PROVER_MISMATCH");
    expect(service.logs).to.deep.equal(["channel ended: version"]);
  });

  it("ends a socket that says no hello, and one that answers no ping", async () => {
    const mute = await dial((await serve({ limits: { handshakeMs: 20 } })).url);
    const deaf = await dial((await serve({ limits: { heartbeatMs: 20, handshakeMs: 2e6 } })).url, { autoPong: false });
    expect([await mute.closed, await deaf.closed]).to.deep.equal([CLOSE.broken, 1006]);
  });

  it("ends a channel that sends too many messages, or one that it cannot read", async () => {
    const chatty = await shakeHands((await serve({ limits: { messagesPerMinute: 1 } })).url);
    await chatty.send({ type: "ping" });
    expect(await chatty.next()).to.deep.equal({ type: "pong" });
    await chatty.send({ type: "ping" });
    const odd = await shakeHands((await serve()).url);
    await odd.send({ type: "result", id: 0 });
    expect([await chatty.closed, await odd.closed]).to.deep.equal([CLOSE.busy, CLOSE.broken]);
  });

  it("counts WebSocket pings as messages", async () => {
    const { socket, closed } = await dial((await serve({ limits: { messagesPerMinute: 1 } })).url);
    socket.ping();
    socket.ping();
    expect(await closed).to.equal(CLOSE.busy);
  });

  it("limits an address's calls, and a channel's open ones", async () => {
    const service = await serve({ limits: { openCalls: 1, callsPerMinute: 1 } });
    const release = service.jobs.hold();
    const channel = keep(await service.prover().connect());
    const first = channel.proveRegistration(job());
    expect((await refusal(channel.proveRegistration(job()), "RATE_LIMITED")).message).to.include("open at a time");
    release();
    await first;
    const other = keep(await service.prover().connect());
    expect((await refusal(other.proveRegistration(job()), "RATE_LIMITED")).message).to.include("a minute");
  });

  it("refuses a relay that it does not offer, and is not sent one that is too large", async () => {
    const channel = keep(await (await serve()).prover().connect());
    await refusal(channel.relay(registration()), "RELAY_NOT_OFFERED");
    await refusal(channel.relay({ ...registration(), circuit: "x".repeat(MAX_FRAME_BYTES) }), "MESSAGE_TOO_LARGE");
  });

  it("lets nothing of a document reach the wire, the log or an error", async () => {
    const { surname, number } = job().document.record;
    const outcomes = [new Error(`Cannot prove ${surname}`), new PassrootError("HUB_PAUSED", "The hub is paused.")];
    const service = await serve({
      jobs: { run: async () => (outcomes.length > 0 ? Promise.reject(outcomes.shift()) : registration()) },
    });
    const { url, heard } = await between(service.url);
    const channel = keep(await service.prover({ url }).connect());
    const { message } = await refusal(channel.proveRegistration(job()), "UNEXPECTED");
    await refusal(channel.proveRegistration(job()), "HUB_PAUSED");
    await channel.proveRegistration(job());
    const raw = await shakeHands(service.url);
    await raw.send({ type: "prove", id: 0, body: encodeJob(job()).slice(0, -1) });
    const answer = await raw.next();

    expect(service.logs).to.deep.equal(
      ["UNEXPECTED", "HUB_PAUSED", "done", "INVALID_JOB"].map((end) => `prove: ${end}`),
    );
    for (const fact of [surname, number, String(job().secretHash)]) {
      expect(encodeJob(job())).to.include(fact);
      expect([message, answer.message, ...heard.flat()].join()).not.to.include(fact);
    }
  });
});

describe("the channel's cipher", () => {
  it("pads to a power of two, repeats no frame, and does not open its own", async () => {
    const cipher = await createCipher(new Uint8Array(32), new Uint8Array(32).fill(1));
    const frames = await Promise.all([1, 1, 256, 257].map((length) => cipher.seal(new Uint8Array(length))));
    expect(frames.map(({ length }) => length - 16)).to.deep.equal([256, 256, 256, 512]);
    expect(frames[0]).not.to.deep.equal(frames[1]);

    const { secretKey, key } = createKeyPair();
    const offer = { version: 1, key: createKeyPair().key, chainId: 1, relays: false } as const;
    const client = await cipherOf("client", secretKey, helloOf({ key }), offer);
    await refusal(client.open(await client.seal(encodeMessage({}))), "CHANNEL_BROKEN");
    expect(secretKey).to.deep.equal(new Uint8Array(32));
  });
});

describe("a client's address", () => {
  const CASES = [
    ["192.0.2.1", "198.51.100.1", "192.0.2.1"],
    ["10.0.0.1", "198.51.100.9, 198.51.100.1", "198.51.100.1"],
    ["::ffff:10.0.0.1", "198.51.100.9, 198.51.100.1, 10.9.9.9", "198.51.100.1"],
    ["10.0.0.1", "198.51.100.9, unknown", "10.0.0.1"],
    ["::ffff:192.0.2.1", "", "192.0.2.1"],
    ["2001:DB8:0:1:2:3:4:5", "", "2001:db8:0:1::/64"],
    ["10.0.0.1", "2001:db8::7", "2001:db8:0:0::/64"],
  ];
  for (const [remoteAddress, forwarded, counted] of CASES) {
    it(`is ${counted} from ${remoteAddress}, forwarding "${forwarded}"`, () => {
      const request = { ...from(forwarded), socket: { remoteAddress } } as unknown as IncomingMessage;
      expect(clientAddress(request, proxyList(["10.0.0.0/8"]))).to.equal(counted);
    });
  }

  it("takes no proxy that is not an address or a range", () => {
    for (const entry of ["proxy.test", "10.0.0.0/33", "10.0.0.0/"]) {
      expect(() => proxyList([entry]))
        .to.throw("IP address or a range")
        .with.property("code", "INVALID_OPTION");
    }
  });
});
