// `GET /v1/verify` of the authorization service with a million claims, beside the same with a thousand.
import { hash, randomInt } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { createIdentity } from "../../sdk/agents/sigilum/identity";
import { signHttpRequest } from "../../sdk/agents/sigilum/sign";
import { MemoryLimitStore } from "../../sdk/agents/stores/memory";
import { createApp } from "../../sdk/service/app";
import type { ServiceApp } from "../../sdk/service/context";
import { openDatabase } from "../../sdk/service/database/open";
import type { Database } from "../../sdk/service/database/types";
import { DEFAULT_LIMITS } from "../../sdk/service/limits";
import { median, overBudget, rounded, type Measurement } from "./measurement";

const MOST_RATIO = 2;
const SIZES = [1_000, 1_000_000];
const ROUNDS = { warming: 5, measured: 21 };
const REQUESTS_A_ROUND = 50;
const ORIGIN = "https://auth.example";

/** Claim n is of namespace n / 100 and service n % 10. Every fourth is revoked, and the others are approved. */
async function fill(db: Database, claims: number): Promise<void> {
  await db.script(`
    insert into owners (id, email, namespace, created_at)
      select 'usr_' || n, 'owner@example.com', 'owner-' || n, now() from generate_series(0, ${claims / 100 - 1}) n;
    insert into services (id, owner_id, slug, name, domain, description, created_at)
      select 'svc_' || n, 'usr_0', 'service-' || n, '', '', '', now() from generate_series(0, 9) n;
    -- The foreign keys hold by construction, and checking them would double the time.
    set session_replication_role = replica;
    insert into claims (claim_id, namespace, service, public_key, agent_ip, key_proven, status, created_at, expires_at,
        approved_at)
      select 'cl_' || lpad(n::text, 24, '0'), 'owner-' || n / 100, 'service-' || n % 10,
        'ed25519:' || encode(sha256(n::text::bytea), 'base64'), '203.0.113.45', true,
        case when n % 4 = 0 then 'revoked' else 'approved' end, now(), now(), now()
      from generate_series(0, ${claims - 1}) n;
    reset session_replication_role`);
  await db.tidy();
}

function appOn(db: Database): ServiceApp {
  return createApp({
    ...{ db, origin: ORIGIN, now: () => new Date(), log: console.error, counters: new MemoryLimitStore() },
    ...{ trustedProxies: [], allowPrivateWebhooks: false, anchoring: false },
    limits: { ...DEFAULT_LIMITS, verifyPerMinute: Infinity },
  });
}

/** Asks for claims from all over the table. Gives CPU time, which other load on the machine hardly changes. */
async function millisecondsEach(app: ServiceApp, claims: number): Promise<number> {
  const requests = Array.from({ length: REQUESTS_A_ROUND }, () => {
    const n = randomInt(claims);
    const namespace = `owner-${Math.floor(n / 100)}`;
    const query = {
      namespace,
      service: `service-${n % 10}`,
      public_key: `ed25519:${hash("sha256", String(n), "base64")}`,
    };
    const url = `${ORIGIN}/v1/verify?${new URLSearchParams(query).toString()}`;
    return { url, headers: signHttpRequest(createIdentity(namespace), { url }).headers, approved: n % 4 !== 0 };
  });
  const before = process.cpuUsage();
  for (const { url, headers, approved } of requests) {
    const answer = (await (await app.request(url, { headers })).json()) as { authorized?: boolean };
    if (answer.authorized !== approved) throw new Error(`A wrong answer: ${JSON.stringify(answer)}`);
  }
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / REQUESTS_A_ROUND;
}

export const service: Measurement = {
  name: "service",
  async run() {
    const root = await mkdtemp(path.join(tmpdir(), "passroot-bench-"));
    const cases: { claims: number; db: Database; app: ServiceApp; times: number[] }[] = [];
    try {
      for (const claims of SIZES) {
        const db = await openDatabase({ folder: path.join(root, String(claims)), onLost: () => process.exit(1) });
        cases.push({ claims, db, app: appOn(db), times: [] });
        await fill(db, claims);
      }
      for (let round = -ROUNDS.warming; round < ROUNDS.measured; round++) {
        for (const { app, claims, times } of round % 2 === 0 ? cases : cases.toReversed()) {
          const time = await millisecondsEach(app, claims);
          if (round >= 0) times.push(time);
        }
      }
    } finally {
      for (const { db } of cases) await db.close();
      await rm(root, { recursive: true, force: true });
    }
    const [few = NaN, many = NaN] = cases.map(({ times }) => median(times));
    const ratios = { verifyAtMillionClaims: rounded(many / few, 2) };
    return {
      figures: { service: { verifyAtThousandMs: rounded(few, 2), verifyAtMillionMs: rounded(many, 2) }, ratios },
      misses: overBudget("ratios", ratios, { verifyAtMillionClaims: MOST_RATIO }),
    };
  },
};
