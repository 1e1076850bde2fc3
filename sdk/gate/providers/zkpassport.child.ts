// Runs ZKPassport's SDK, which receives the app's proofs over its bridge and verifies them here.
import type { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import type { Order, Report, Settings } from "./zkpassport-requests";
import { conditionsOf, provenId, type Condition, type SdkResult } from "./zkpassport-rules";

// As much of the SDK and of its bridge as is used. Their own types would make every user install them.
interface SdkRequest {
  url: string;
  onResult: (listener: (result: SdkResult) => void) => void;
  onReject: (listener: () => void) => void;
}
type Builder = Record<Condition["call"][0], (...parameters: unknown[]) => Builder> & { done: () => SdkRequest };
interface Sdk {
  request: (options: object) => Promise<Builder>;
  clearAllRequests: () => void;
}
interface Connection {
  websocket: EventEmitter;
  onConnect: (listener: (isAgain: boolean) => void) => void;
}

/** The oldest date, in seconds before today, on which the document may be shown unexpired. The SDK allows a week. */
const VALIDITY = 86_400;

const { sdkPath, origin, policy, scope, appName, bridgeUrl, mockPassport } = JSON.parse(
  process.argv[2] ?? "",
) as Settings;
const load = createRequire(sdkPath);
const { ZKPassport } = load(sdkPath) as { ZKPassport: new (domain: string, options: object) => Sdk };
const { Bridge } = load("@obsidion/bridge") as { Bridge: { create: (options: object) => Promise<Connection> } };

// The app answers only a connection whose origin is the site's. On a server the SDK gives none, and does not wait.
const create = Bridge.create.bind(Bridge);
Bridge.create = async (options) => {
  const connection = await create({ ...options, origin });
  await new Promise((resolve, reject) => {
    connection.onConnect(resolve);
    connection.websocket.on("error", reject);
  });
  return connection;
};

const sdks = new Map<number, Sdk>();
const report = (message: Report): void => void process.send?.(message);

async function open(serial: number, challengeId: string): Promise<void> {
  // Left to itself, the SDK sends each visitor's proofs to ZKPassport's dashboard.
  const sdk = new ZKPassport(new URL(origin).hostname, { disableProofStorage: true });
  sdks.set(serial, sdk);
  const service = { name: appName, purpose: `Continue to ${new URL(origin).host}`, scope, bridgeUrl };
  const builder = await sdk.request({ ...service, mode: "fast", validity: VALIDITY, devMode: mockPassport });
  if (!sdks.has(serial)) {
    sdk.clearAllRequests();
    return;
  }

  const conditions = conditionsOf(policy, challengeId);
  const request = conditions.reduce((query, { call: [method, ...rest] }) => query[method](...rest), builder).done();
  request.onResult((result) => report({ type: "end", serial, uniqueId: provenId(result, conditions, mockPassport) }));
  request.onReject(() => report({ type: "end", serial }));
  report({ type: "link", serial, link: request.url });
}

process.on("message", (order: Order) => {
  const { serial } = order;
  if (order.type === "open") return void open(serial, order.challengeId).catch(() => report({ type: "end", serial }));
  sdks.get(serial)?.clearAllRequests();
  sdks.delete(serial);
});
// One visitor's error must not end the others' requests. Its own gets no result, and so never passes.
process.on("uncaughtException", () => undefined);
process.on("disconnect", () => process.exit());
