import { existsSync, rmSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { startPostgres, type TestPostgres } from "../support/postgres";
import { until } from "../support/until";
import { runServe, type Serving } from "./command";
import { startReceiver, type Receiver } from "./receiver";
import { dataFolder, succeeded, type Answer } from "./support";

const WRITERS = 6;
const WRITES_BEFORE_KILL = 60;
const LIMITS = ["ownerPerMinute=100000", "agentsPerService=1000", "pendingPerNamespace=1000"];
const ROOMY = ["--allow-private-webhooks", "--limit", ...LIMITS];

/** What a claim can have become, if the request after the last answered one took effect unseen. */
const OR_LATER = { pending: ["pending", "approved"], approved: ["approved", "revoked"], revoked: ["revoked"] };
const EVENTS_OF = { pending: 1, approved: 2, revoked: 3 };

describe("passroot serve, killed under writes", () => {
  const started: Serving[] = [];
  const start = async (...args: Parameters<typeof runServe>) => (
    started.push(await runServe(...args)),
    started.at(-1)!
  );
  let receiver: Receiver;
  beforeEach(async () => void (receiver = await startReceiver()));
  afterEach(() => receiver.close());
  afterEach(() => Promise.all(started.splice(0).map(({ stop }) => stop("SIGKILL"))));

  async function losesNothing(first: Serving, restart: () => Promise<Serving>) {
    const owner = await first.owner();
    const service = await first.service(owner);
    await receiver.subscribe(owner, service);
    const acknowledged = new Map<string, string>();
    let writes = 0;
    const keep = ({ status, body }: Answer) => {
      expect(status, JSON.stringify(body)).to.be.oneOf([200, 201]);
      acknowledged.set(body.claim_id, body.status);
      if (++writes === WRITES_BEFORE_KILL) first.child.kill("SIGKILL");
      return body.claim_id as string;
    };
    const write = async () => {
      for (;;) {
        const id = keep(await service.submit(first.agent(owner.namespace)));
        keep(await owner.decide(id, "approve"));
        if (writes % 3 > 0) keep(await owner.decide(id, "revoke"));
      }
    };
    const endings = await Promise.allSettled(Array.from({ length: WRITERS }, write));
    for (const ending of endings) expect((ending as PromiseRejectedResult).reason).to.be.instanceOf(TypeError);
    expect(writes).to.be.at.least(WRITES_BEFORE_KILL);
    await first.stop("SIGKILL");

    // The session and the key are acknowledged changes too.
    const second = await restart();
    const read = async (what: string) =>
      succeeded(await second.ownerWith(owner).call("GET", `/v1/namespaces/${owner.namespace}/${what}?limit=200`));
    const [{ claims }, { events }] = [await read("claims"), await read("history")];
    for (const [id, status] of acknowledged) {
      expect(claims.find(({ claim_id }) => claim_id === id)?.status, id).to.be.oneOf(OR_LATER[status]);
    }
    for (const { claim_id, status } of claims) {
      expect(
        events.filter(({ target }) => target === claim_id),
        claim_id,
      ).to.have.length(EVENTS_OF[status]);
    }
    const happened = events.flatMap(({ action, target }) => (/^request/.test(action) ? `${target} ${action}` : []));
    const delivered = () => new Set(receiver.taken.map(({ event, data }) => `${data.claim_id} ${event}`));
    await until(() => delivered().size >= happened.length);
    expect([...delivered()]).to.have.members(happened);
    succeeded(await second.serviceWith(service).submit(second.agent(owner.namespace)), 201);
    expect(await second.stop()).to.equal(0);
    expect(first.log() + second.log()).to.equal("Stopped.\n");
  }

  it("loses no acknowledged change and no webhook in its data folder, which no second process can open", async () => {
    const folder = await dataFolder();
    try {
      const flags = ["--data", folder, ...ROOMY];
      const first = await start(flags);
      expect(first.database).to.equal("embedded");
      // Suspended, it cannot show that it lives.
      first.child.kill("SIGSTOP");
      const refusal = await start(flags).catch((error) => error);
      first.child.kill("SIGCONT");
      expect(refusal).to.include({ code: "DATA_LOCKED", status: 1 });

      await losesNothing(first, () => start(flags));
      expect(existsSync(path.join(folder, "lock"))).to.equal(false);
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });

  describe("with DATABASE_URL", () => {
    let postgres: TestPostgres;
    before(async function () {
      postgres = await startPostgres(this);
    });
    after(() => postgres?.stop());

    it("loses no acknowledged change and no webhook", async () => {
      const env = { DATABASE_URL: await postgres.createDatabase() };
      const first = await start(ROOMY, env);
      expect(first.database).to.equal("postgres");
      await losesNothing(first, () => start(ROOMY, env));
    });

    it("is refused by a server that it cannot use, and does not print the password", async () => {
      const url = `${(await postgres.createDatabase()).replace("@", ":hunter2@")}_absent`;
      const refusal = await start([], { DATABASE_URL: url }).catch((error) => error);
      expect(refusal).to.include({ code: "DB_UNAVAILABLE", status: 1 });
      expect(refusal.message).to.include("no such database").and.not.include("hunter2");
    });
  });
});
