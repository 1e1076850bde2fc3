import { expect } from "chai";
import { migrate } from "../../sdk/service/database/migrate";
import { openDatabase } from "../../sdk/service/database/open";
import { MIGRATIONS } from "../../sdk/service/database/schema";
import type { Database } from "../../sdk/service/database/types";
import { startPostgres, type TestPostgres } from "../support/postgres";
import { failureOf } from "../support/refusal";
import { actorsBehaviour } from "./actors.behaviour";
import { anchorsBehaviour } from "./anchors.behaviour";
import { callersBehaviour } from "./callers";
import { claimsBehaviour } from "./claims.behaviour";
import { clientBehaviour } from "./client.behaviour";
import { machineBehaviour } from "./machine.behaviour";
import { requestsBehaviour } from "./requests.behaviour";
import { servicesBehaviour } from "./services.behaviour";
import { expectRefusal, startService, succeeded, temporaryDatabase, type World } from "./support";
import { webhooksBehaviour } from "./webhooks.behaviour";

const LIMITS = {
  ...{ agentsPerService: 2, servicesPerNamespace: 2, pendingPerNamespace: 4, servicesPerOwner: 4 },
  ...{ anonymousPerMinute: 10_000, ownerPerMinute: 10_000 },
};

function behaviour(open: () => Promise<Database>) {
  let db: Database, world: World;
  const current = () => world;
  before(async () => {
    db = await open();
    world = await startService({ db, limits: LIMITS, allowPrivateWebhooks: true });
  });
  after(async () => {
    await world?.stop();
    await db?.close();
  });

  describe("every route", () => callersBehaviour(current));
  // They sign by the real clock, which the later tests leave behind.
  describe("its clients", () => clientBehaviour(current));
  describe("claims", () => claimsBehaviour(current));
  describe("a claim's status", () => machineBehaviour(current));
  describe("services", () => servicesBehaviour(current));
  describe("requests", () => requestsBehaviour(current));
  describe("webhooks", () => webhooksBehaviour(current));
  describe("Supelock's registry", () => actorsBehaviour(current));
  describe("anchoring", () => anchorsBehaviour(current));

  describe("the schema", () => {
    const later = "create table later (id integer)";
    const hasLater = async () => (await db.query("select 1 from pg_tables where tablename = 'later'")).length > 0;

    it("takes all new migrations or none, over its data, and then refuses older code", async () => {
      const owner = await world.owner();
      expect((await failureOf(migrate(db, [...MIGRATIONS, later, "select no_such_column"]))).code).to.equal("42703");
      expect(await hasLater()).to.equal(false);
      await Promise.all([1, 2].map(() => migrate(db, [...MIGRATIONS, later])));
      expect(await hasLater()).to.equal(true);
      await db.tidy();
      succeeded(await owner.call("GET", "/v1/services"));
      expect((await failureOf(migrate(db))).code).to.equal("DB_TOO_NEW");
    });
  });

  describe("in the end", () => {
    it("has logged no failure", () => expect(world.logged).to.deep.equal([]));

    it("answers 503 once its database is closed", async () => {
      const [owner, closing] = [await world.owner(), db];
      db = undefined!;
      await closing.close();
      expectRefusal(await world.send("GET", "/health"), 503, "DB_UNAVAILABLE");
      expectRefusal(await owner.call("GET", "/v1/services"), 503, "DB_UNAVAILABLE");
    });
  });
}

describe("the authorization service", () => {
  describe("on the embedded database", () => behaviour(temporaryDatabase));

  describe("on a Postgres server", () => {
    let postgres: TestPostgres;
    before(async function () {
      postgres = await startPostgres(this);
    });
    after(() => postgres?.stop());

    describe("as on any", () => behaviour(async () => openDatabase({ url: await postgres.createDatabase() })));

    it("starts twice at once, answers 503 while the server is down, and carries on when it is back", async () => {
      const url = await postgres.createDatabase();
      const [db, second] = await Promise.all([openDatabase({ url }), openDatabase({ url })]);
      await second.close();
      const world = await startService({ db });
      try {
        const owner = await world.owner();
        const [service, agent] = [await world.service(owner), world.agent(owner.namespace)];
        const { claim_id } = succeeded(await service.submit(agent), 201);
        succeeded(await owner.decide(claim_id, "approve"));

        const cutOff = db.transaction(async (tx) => {
          await tx.query("update claims set status = 'revoked'");
          await postgres.crash();
        });
        expect((await failureOf(cutOff)).code).to.equal("DB_UNAVAILABLE");
        const answers = await Promise.all([
          ...[service.verify(agent), service.submit(agent), service.list(), owner.decide(claim_id, "revoke")],
          ...["/health", `/.well-known/did/${agent.did}`].map((target) => world.send("GET", target)),
        ]);
        for (const answer of answers) expectRefusal(answer, 503, "DB_UNAVAILABLE");

        await postgres.restart();
        expect(succeeded(await service.verify(agent))).to.include({ authorized: true, claim_id });
      } finally {
        await world.stop();
        await db.close();
      }
    });
  });
});
