import { randomBytes, randomUUID } from "node:crypto";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "chai";
import { createIdentity, type SigilumIdentity } from "../../sdk/agents/sigilum/identity";
import { signHttpRequest } from "../../sdk/agents/sigilum/sign";
import { openSession } from "../../sdk/service/auth/sessions";
import { openEmbedded } from "../../sdk/service/database/embedded";
import { openDatabase } from "../../sdk/service/database/open";
import { createOwner } from "../../sdk/service/owners";
import { startService as start, type ServiceOptions } from "../../sdk/service/start";
import { ROOT } from "../support/cli";

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Answer = { status: number; headers: Headers; body: any };

export interface Credentials {
  bearer?: string;
  signer?: SigilumIdentity;
  headers?: Record<string, string>;
}

export const uniqueName = (prefix: string) => `${prefix}-${randomBytes(5).toString("hex")}`;

export const onLost = () => expect.fail("The data folder's lock was lost.");

export function expectRefusal(answer: Answer, status: number, code: string) {
  expect([answer.status, answer.body.code], JSON.stringify(answer.body)).to.deep.equal([status, code]);
}

export function succeeded(answer: Answer, status = 200) {
  expect(answer.status, JSON.stringify(answer.body)).to.equal(status);
  return answer.body;
}

/** A data folder with an empty cluster. Making one takes seconds, so one is kept for each version of PGlite. */
export async function dataFolder() {
  const { version } = JSON.parse(readFileSync(`${ROOT}/node_modules/@electric-sql/pglite/package.json`, "utf8"));
  const kept = path.join(ROOT, ".cache", `pglite-${version}`);
  if (!existsSync(kept)) {
    const draft = uniqueName(kept);
    await (await openEmbedded(draft, onLost)).close();
    if (!existsSync(kept)) renameSync(draft, kept);
    rmSync(draft, { recursive: true, force: true });
  }
  const folder = mkdtempSync(path.join(tmpdir(), "service-"));
  cpSync(kept, folder, { recursive: true });
  return folder;
}

/** The embedded database in a folder that goes when it is closed. */
export async function temporaryDatabase() {
  const folder = await dataFolder();
  const db = await openDatabase({ folder, onLost });
  return { ...db, close: () => db.close().finally(() => rmSync(folder, { recursive: true, force: true })) };
}

/** Callers of the service at `url`. They sign for `origin`, at the time that `now` gives. */
export function callersOf(url: string, { origin = url, now = () => new Date() } = {}) {
  /** A request that can be sent more than once, and to any instance. A body that is text goes as it is. */
  function prepare(method: string, target: string, json: unknown, { bearer, signer, headers: extra }: Credentials) {
    const body = json === undefined || typeof json === "string" ? json : JSON.stringify(json);
    const plain = {
      ...(body !== undefined && { "content-type": "application/json" }),
      ...(bearer !== undefined && { authorization: `Bearer ${bearer}` }),
      ...extra,
    };
    const created = Math.floor(now().getTime() / 1000);
    const headers = signer
      ? signHttpRequest(signer, { url: origin + target, method, headers: plain, body, created }).headers
      : plain;
    return async (to = url, changes: RequestInit = {}): Promise<Answer> => {
      const response = await fetch(to + target, { method, headers, body, ...changes });
      const isJson = /json/.test(response.headers.get("content-type") ?? "");
      return { status: response.status, headers: response.headers, body: await response[isJson ? "json" : "text"]() };
    };
  }
  const send = (method: string, target: string, body?: unknown, credentials: Credentials = {}) =>
    prepare(method, target, body, credentials)();

  const ownerWith = <Owner extends { namespace: string; token: string }>(owner: Owner) => ({
    ...owner,
    call: (method: string, target: string, body?: unknown) => send(method, target, body, { bearer: owner.token }),
    decide: (id: string, action: string) =>
      send("POST", `/v1/claims/${id}/${action}`, undefined, { bearer: owner.token }),
  });

  const submission = (agent: SigilumIdentity, slug: string) => ({
    namespace: agent.namespace,
    public_key: agent.publicKey,
    service: slug,
    agent_ip: "203.0.113.45",
    nonce: randomUUID(),
  });

  const serviceWith = <Service extends { slug: string; key: string }>(service: Service) => ({
    ...service,
    submit: (agent: SigilumIdentity, fields = {}, headers = {}) => {
      const body = { ...submission(agent, service.slug), ...fields };
      return send("POST", "/v1/claims", body, { bearer: service.key, signer: agent, headers });
    },
    verify: (agent: SigilumIdentity) => {
      const query = { namespace: agent.namespace, public_key: agent.publicKey, service: service.slug };
      return send("GET", `/v1/verify?${new URLSearchParams(query)}`, undefined, { signer: agent });
    },
    list: (query = "") =>
      send("GET", `/v1/namespaces/claims${query}`, undefined, { bearer: service.key, signer: createIdentity("any") }),
  });

  /** Registers a service, and makes it a key. */
  async function service(owner: ReturnType<typeof ownerWith>, slug = uniqueName("service")) {
    const fields = { name: "Orders", slug, domain: "orders.example" };
    const { id } = succeeded(await owner.call("POST", "/v1/services", fields), 201) as { id: string };
    const made = succeeded(await owner.call("POST", `/v1/services/${id}/keys`, {}), 201);
    return serviceWith({ id, slug, key: made.key as string, keyId: made.id as string });
  }

  return { url, prepare, send, submission, ownerWith, serviceWith, service, agent: createIdentity };
}

export type World = Awaited<ReturnType<typeof startService>>;
export type TestOwner = Awaited<ReturnType<World["owner"]>>;
export type TestService = Awaited<ReturnType<World["service"]>>;

/** The real service on a port of its own. With no `db` it has an embedded one, which `stop` removes. */
export async function startService(options: Partial<ServiceOptions> = {}) {
  const db = options.db ?? (await temporaryDatabase());
  const logged: string[] = [];
  let aheadMs = 0;
  const now = options.now ?? (() => new Date(Date.now() + aheadMs));
  const log = (line: string) => void logged.push(line);
  const { port, parts, app, close } = await start({ host: "127.0.0.1", port: 0, log, ...options, db, now });
  const callers = callersOf(`http://localhost:${port}`, parts);

  return {
    ...callers,
    parts,
    app,
    logged,
    /** Moves the service's clock on, and its callers' with it. */
    travel: (ms: number) => void (aheadMs += ms),
    /** An owner with a session and no passkey, written straight to the database. */
    async owner(namespace = uniqueName("owner")) {
      const owner = await db.transaction((tx) => createOwner(tx, { email: "owner@example.com", namespace }, now()));
      return callers.ownerWith({ ...owner, ...(await openSession(db, owner, now())) });
    },
    async stop() {
      await close();
      if (!options.db) await db.close();
    },
  };
}
