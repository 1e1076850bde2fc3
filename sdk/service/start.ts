import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { MemoryLimitStore } from "../agents/stores/memory";
import { PassrootError } from "../encoding/errors";
import { createApp } from "./app";
import { startChores, type Chore } from "./chores";
import type { Parts, ServiceApp } from "./context";
import { DEFAULT_LIMITS, type Limits } from "./limits";
import { CHORES } from "./upkeep";

/** A request must arrive whole within this time. */
const REQUEST_TIMEOUT_MS = 30_000;
/** Requests under way get this long to end. One that is cut off was never acknowledged. */
const STOP_GRACE_MS = 5_000;

type Needed = "db" | "log";

export interface ServiceOptions extends Pick<Parts, Needed>, Partial<Omit<Parts, Needed | "limits" | "anchoring">> {
  host: string;
  port: number;
  limits?: Partial<Limits>;
  /** What puts approvals and revocations on a chain. Without it none is queued. */
  anchorer?: Chore;
  /** Adds what is not API, before the first request. */
  extend?: (app: ServiceApp) => void;
}

export interface RunningService {
  port: number;
  parts: Parts;
  app: ServiceApp;
  /** Leaves the database open. */
  close: () => Promise<void>;
}

function partsOf(options: ServiceOptions, port: number): Parts {
  return {
    db: options.db,
    log: options.log,
    // A passkey cannot be made for an IP address.
    origin: new URL(options.origin ?? `http://localhost:${port}`).origin,
    now: options.now ?? (() => new Date()),
    limits: { ...DEFAULT_LIMITS, ...options.limits },
    counters: options.counters ?? new MemoryLimitStore(),
    trustedProxies: options.trustedProxies ?? [],
    allowPrivateWebhooks: options.allowPrivateWebhooks ?? false,
    anchoring: options.anchorer !== undefined,
  };
}

export async function startService(options: ServiceOptions): Promise<RunningService> {
  const server = createServer({ requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 5_000 });
  await once(server.listen(options.port, options.host), "listening").catch((error: unknown) => {
    const { code = "no cause" } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "is taken" : `cannot be opened (${code})`;
    throw new PassrootError("PORT_UNAVAILABLE", `Port ${options.port} of ${options.host} ${cause}.`);
  });
  const { port } = server.address() as AddressInfo;
  try {
    const parts = partsOf(options, port);
    const app = createApp(parts);
    options.extend?.(app);
    const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
    server.on("request", (request, response) => void listener(request, response));
    const stopChores = startChores(parts, options.anchorer ? [...CHORES, options.anchorer] : CHORES);

    const close = async (): Promise<void> => {
      const cutOff = setTimeout(() => server.closeAllConnections(), STOP_GRACE_MS);
      await Promise.all([new Promise((resolve) => server.close(resolve)), stopChores()]);
      clearTimeout(cutOff);
    };
    return { port, parts, app, close };
  } catch (error) {
    server.close();
    throw error;
  }
}
