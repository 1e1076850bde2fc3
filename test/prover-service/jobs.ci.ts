import { fork, type ChildProcess } from "node:child_process";
import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import path from "node:path";
import { Queue } from "bullmq";
import { expect } from "chai";
import { Redis } from "ioredis";
import { hubAbi } from "../../sdk/client/abi.generated";
import { register } from "../../sdk/client/register";
import { documentSigner } from "../../sdk/documents/document";
import { signerLeaf } from "../../sdk/encoding/signer";
import type { RegistrationJob } from "../../sdk/holder/ports";
import { encodeJob } from "../../sdk/holder/wire";
import { JobBoard, QUEUE_NAME } from "../../sdk/prover-service/jobs/board";
import { createInProcessJobs } from "../../sdk/prover-service/jobs/in-process";
import { createQueuedJobs } from "../../sdk/prover-service/jobs/queue";
import { connect } from "../../sdk/prover-service/jobs/redis";
import type { JobLimits, JobRunner } from "../../sdk/prover-service/jobs/runner";
import { startWorker } from "../../sdk/prover-service/jobs/worker";
import { createTestIssuer } from "../../sdk/testing/issuer";
import { startRedis, type TestRedis } from "../support/redis";
import { refusal } from "../support/refusal";
import { until } from "../support/until";
import { QUEUE_KEY, SURNAME, useWorld, type World } from "./jobs-world";

describe("registration jobs", function () {
  this.timeout(300_000);
  let world: World;
  let jobs: RegistrationJob[];
  let goBack: () => Promise<unknown>;
  let toClose: { close: () => unknown }[];

  before(async () => {
    world = await useWorld();
    jobs = world.people.map(({ job }) => job);
  });
  beforeEach(async () => {
    toClose = [];
    goBack = await world.mark();
  });
  afterEach(async () => {
    for (const part of toClose.reverse()) await part.close();
    await goBack();
  });

  let children: ChildProcess[];
  const onChild = (message: unknown) => children.push((message as { process: ChildProcess }).process);
  const provers = () => children.filter(({ spawnargs }) => /prover\.child/.test(spawnargs.join()));
  beforeEach(() => {
    children = [];
    subscribe("child_process", onChild);
  });
  afterEach(() => unsubscribe("child_process", onChild));

  function closing<Part extends { close: () => unknown }>(part: Part): Part {
    toClose.push(part);
    return part;
  }

  /** Gives a job, and walks away once it is taken. */
  async function leave(runner: JobRunner, job: RegistrationJob) {
    const stop = new AbortController();
    const left = await runner.run(job, { signal: stop.signal, onProgress: () => stop.abort("left") }).catch((e) => e);
    expect(left).to.equal("left");
  }

  describe("in process", () => {
    const start = (limits: Partial<JobLimits> = {}) => closing(createInProcessJobs({ ...world, ...limits }));

    it("proves a job once for all who give it, in a child that it keeps, and is busy beyond its limit", async () => {
      const runner = start({ maxJobs: 1, resultSeconds: 1 });
      await leave(runner, jobs[0]);
      await refusal(runner.run(jobs[1]), "PROVER_BUSY");
      const [first, second] = await Promise.all([runner.run(jobs[0]), runner.run(structuredClone(jobs[0]))]);
      // Two proofs of one job would differ, as each is drawn at random.
      expect(second).to.deep.equal(first);
      expect(await runner.run(jobs[0])).to.deep.equal(first);
      world.proofs.set(jobs[0], first);
      expect((await register(world.client, { hub: world.hub, registration: first })).status).to.equal("success");

      // Once the result is dropped, the job is new again, and meets the checks.
      await until(() => runner.run(jobs[0]).then(() => false, Boolean));
      await refusal(runner.run(jobs[0]), "DOCUMENT_ALREADY_REGISTERED");

      let reachedBy: ChildProcess[] = [];
      const kill = () => (reachedBy = provers()).at(-1)!.kill("SIGKILL");
      await refusal(runner.run(jobs[1], { onProgress: kill }), "WORKER_DIED");
      expect(reachedBy).to.have.length(1);

      const again = refusal(runner.run(jobs[1]), "STOPPED");
      await until(() => provers().length === 2);
      await Promise.all([once(provers()[1], "exit"), runner.close(), again]);
    });

    it("refuses what the hub would refuse, and starts no prover", async () => {
      const runner = start();
      const [job] = jobs;
      const stranger = createTestIssuer().issue("passport");
      const ownTree = { root: signerLeaf(documentSigner(stranger)), index: 0, siblings: [] };
      const altered = { ...job.document, record: { ...job.document.record, surname: "OTHER" } };
      await refusal(runner.run({ ...job, document: altered }), "INVALID_SIGNATURE");
      await refusal(runner.run({ ...job, document: stranger }), "INVALID_INPUT");
      await refusal(runner.run({ ...job, document: stranger, signerPath: ownTree }), "SIGNER_ROOT_UNKNOWN");
      await refusal(runner.run({ ...job, date: "2020-01-01" }), "PROOF_DATE_STALE");
      await refusal(runner.run({ ...job, date: "2999-01-01" }), "PROOF_DATE_IN_FUTURE");
      const hash = await world.client.writeContract({ address: world.hub, abi: hubAbi, functionName: "pause" });
      await world.client.waitForTransactionReceipt({ hash });
      await refusal(runner.run(job), "HUB_PAUSED");
      expect(provers()).to.deep.equal([]);
    });

    it("ends a job that outlasts its time, and its process", async () => {
      const attempt = refusal(start({ jobSeconds: 1 }).run(jobs[0]), "JOB_EXPIRED");
      await until(() => provers().length === 1);
      provers()[0].kill("SIGSTOP");
      await attempt;
      await until(() => provers()[0].signalCode === "SIGKILL");
    });
  });

  describe("on Redis", () => {
    let server: TestRedis;
    let redis: Redis;
    const settings = () => ({ url: server.socket, key: QUEUE_KEY });
    const start = async (limits: Partial<JobLimits> = {}) =>
      closing(await createQueuedJobs({ ...world, ...limits, redis: settings() }));
    const idsOf = async (kind: string) => (await redis.keys(`passroot:${kind}:*`)).map((name) => name.split(":")[2]);

    beforeEach(async function () {
      server = await startRedis(this);
      closing({ close: server.stop });
      redis = new Redis(server.socket).on("error", () => undefined);
      closing({ close: () => redis.disconnect() });
    });

    async function dump() {
      await redis.config("SET", "rdbcompression", "no");
      await redis.save();
      return readFileSync(path.join(path.dirname(server.socket), "dump.rdb"), "latin1");
    }

    function forkWorker() {
      const args = [server.socket, Buffer.from(QUEUE_KEY).toString("hex")];
      const child = fork(path.join(__dirname, "jobs-worker.ts"), args, { execArgv: ["--import", "tsx"] });
      const log: string[] = [];
      child.on("message", (line) => log.push(String(line)));
      closing({ close: () => child.kill("SIGKILL") });
      return { child, log };
    }

    async function openBoard() {
      const connection = await connect(settings());
      closing({ close: () => connection.redis.disconnect() });
      return new JobBoard(connection);
    }

    it("loses no job with a killed worker, finishes each once, and shows Redis no document", async () => {
      const workers = [forkWorker(), forkWorker()];
      const monitor = await redis.monitor();
      closing({ close: () => monitor.disconnect() });
      let traffic = "";
      monitor.on("monitor", (_time, args: string[]) => (traffic += args.join(" ")));
      const [one, another] = [await start(), await start()];

      let isProving = false;
      const first = one.run(jobs[1], { onProgress: (line) => (isProving ||= line.startsWith("Proving")) });
      await until(() => isProving);
      const victim = workers.find(({ log }) => log.some((line) => line.endsWith("started")))!;
      victim.child.kill("SIGKILL");
      const [id] = await idsOf("order");
      const [during, sealed] = [await dump(), await redis.get(`passroot:order:${id}`)];
      expect(during).to.include(sealed);

      const results = await Promise.all([first, another.run(jobs[1]), one.run(jobs[2]), another.run(jobs[2])]);
      expect(results[1]).to.deep.equal(results[0]);
      expect(results[3]).to.deep.equal(results[2]);
      world.proofs.set(jobs[1], results[0]).set(jobs[2], results[2]);
      for (const registration of [results[0], results[2]]) await register(world.client, { ...world, registration });
      expect(await (await start()).run(jobs[1])).to.deep.equal(results[0]);

      const survivor = workers.find((worker) => worker !== victim)!;
      const proved = () => survivor.log.filter((line) => line.endsWith("proved"));
      await until(async () => proved().length >= 2 && (await redis.llen("passroot:queue:active")) === 0);
      expect(proved())
        .to.have.length(2)
        .and.include(`job ${id.slice(0, 8)}: proved`);

      const after = await dump();
      expect(after).not.to.include(sealed!.slice(0, 40));
      expect([...(await idsOf("order")), ...(await idsOf("progress"))]).to.deep.equal([]);
      expect(await redis.ttl(`passroot:outcome:${id}`)).to.be.within(3000, 3600);
      const { document, secretHash } = jobs[1];
      const secrets = [SURNAME, document.record.number, document.record.birthDate!, String(secretHash)];
      for (const secret of secrets) expect(encodeJob(jobs[1])).to.include(secret);
      const seen = [traffic, during, after, survivor.log.join()].join();
      // What is only encoded would pass a search of the text.
      const decoded = seen.match(/[\w+/-]{40,}/g)!.map((run) => Buffer.from(run, "base64").toString("latin1"));
      for (const secret of [...secrets, "registerKyc", String(results[0].proof.pubSignals[0])]) {
        expect(
          [seen, ...decoded].some((text) => text.includes(secret)),
          secret,
        ).to.equal(false);
      }

      survivor.child.kill("SIGTERM");
      expect(await once(survivor.child, "exit")).to.deep.equal([0, null]);
    });

    it("takes no more jobs than its limit from servers that race, and lets a known one join", async () => {
      const runners = await Promise.all(jobs.map(() => start({ maxJobs: 1 })));
      const stop = new AbortController();
      const options = { signal: stop.signal, onProgress: () => stop.abort({ code: "TAKEN" }) };
      const codes = await Promise.all(runners.map((runner, i) => runner.run(jobs[i], options).catch((e) => e.code)));
      expect(codes).to.have.members(["TAKEN", "PROVER_BUSY", "PROVER_BUSY"]);
      await leave(runners[0], jobs[codes.indexOf("TAKEN")]);
      expect(await redis.llen("passroot:queue:wait")).to.equal(1);
    });

    it("drops a document that no worker took in time, and frees its place", async () => {
      await refusal((await start({ jobSeconds: 1, maxJobs: 1 })).run(jobs[0]), "JOB_EXPIRED");
      expect(await idsOf("order")).to.deep.equal([]);
      await leave(await start({ maxJobs: 1 }), jobs[1]);
    });

    it("keeps the first of two workers' outcomes", async () => {
      await leave(await start(), jobs[0]);
      const [[id], board] = [await idsOf("order"), await openBoard()];
      const [first, second] = ["FIRST", "SECOND"].map((code) => ({ fault: { code, message: "" } }));
      expect([await board.finish(id, first), await board.finish(id, second)]).to.deep.equal([true, false]);
      expect((await board.look(id)).outcome).to.deep.equal(first);
    });

    it("queues again a job whose server died before it had", async () => {
      await leave(await start(), jobs[0]);
      await closing(new Queue(QUEUE_NAME, { connection: redis, prefix: "passroot" })).drain();
      expect(await redis.llen("passroot:queue:wait")).to.equal(0);
      await leave(await start(), jobs[0]);
      expect(await redis.llen("passroot:queue:wait")).to.equal(1);
    });

    it("gives up a job that three workers began, with a reason that Redis cannot read", async () => {
      const runner = await start();
      await leave(runner, jobs[0]);
      await redis.hset(`passroot:queue:${(await idsOf("order"))[0]}`, "ats", 3);
      const attempt = refusal(runner.run(jobs[0]), "WORKER_DIED");
      closing(await startWorker({ redis: settings() }));
      expect((await attempt).message).to.equal("The job was begun 3 times, and no worker saw it through.");
      expect(await idsOf("order")).to.deep.equal([]);
      expect(await dump()).not.to.match(/WORKER_DIED|was begun/);
    });

    it("comes back after its connections are cut, and tries a job three times whose prover dies", async () => {
      const runner = await start();
      const log: string[] = [];
      closing(await startWorker({ redis: settings(), log: (line) => log.push(line) }));
      await until(() => log.includes("connected to Redis"));
      await redis.call("CLIENT", "KILL", "TYPE", "normal");
      let error: { code: string; message: string } | undefined;
      const attempts = until(
        async () => (error = await runner.run(jobs[0]).catch((e) => e)).code !== "QUEUE_UNAVAILABLE",
      );
      for (const attempt of [0, 1, 2]) {
        await until(() => provers()[attempt]);
        provers()[attempt].kill("SIGKILL");
      }
      await attempts;
      expect(error).to.include({
        code: "WORKER_DIED",
        message: "The proving process ended (SIGKILL), perhaps for lack of memory.",
      });
      expect(provers()).to.have.length(3);
      expect(await idsOf("order")).to.deep.equal([]);
      expect(await dump()).not.to.match(/WORKER_DIED|SIGKILL/);
    });

    it("refuses a worker with another key", async () => {
      await start();
      await refusal(startWorker({ redis: { ...settings(), key: new Uint8Array(32) } }), "QUEUE_KEY_MISMATCH");
    });

    it("refuses, and does not hang, when Redis is silent or gone", async () => {
      const runner = await start();
      await leave(runner, jobs[0]);
      const waiting = refusal(runner.run(jobs[0]), "QUEUE_UNAVAILABLE");
      await redis.call("CLIENT", "PAUSE", "600000");
      await Promise.all([waiting, refusal(runner.run(jobs[1]), "QUEUE_UNAVAILABLE")]);
      await server.stop();
      await refusal(runner.run(jobs[1]), "QUEUE_UNAVAILABLE");
      await refusal(start(), "QUEUE_UNAVAILABLE");
    });
  });
});
