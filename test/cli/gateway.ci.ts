import { mkdtempSync, renameSync, rmSync, writeFileSync } from "node:fs";
import type { IncomingHttpHeaders } from "node:http";
import { tmpdir } from "node:os";
import path from "node:path";
import { text } from "node:stream/consumers";
import { expect } from "chai";
import { Redis } from "ioredis";
import { stringify } from "yaml";
import type { GatewayFlags } from "../../sdk/cli/gateway/flags";
import { connectStores } from "../../sdk/cli/gateway/stores";
import { vouchersOf } from "../../sdk/cli/gateway/vouchers";
import { createProgram } from "../../sdk/cli/program";
import { ORIGIN, send, serve, times, type Call } from "../agents/pipeline-support";
import { signersOf, type TestSigner } from "../support/agent-signers";
import { runGateway } from "../support/gateway";
import { startRedis, type TestRedis } from "../support/redis";
import { until } from "../support/until";

type Gateway = Awaited<ReturnType<typeof runGateway>>;

describe("passroot gateway", function () {
  this.timeout(180_000);
  const { signers, jwks, supelockKeys } = signersOf();
  const seen: { url?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  let folder: string;
  let upstream: Awaited<ReturnType<typeof serve>>;

  before(async () => {
    folder = mkdtempSync(path.join(tmpdir(), "gateway-"));
    upstream = await serve(async (request, response) => {
      seen.push({ url: request.url, headers: request.headers, body: await text(request) });
      response.end("ok");
    });
  });
  beforeEach(() => void seen.splice(0));
  after(() => {
    upstream.close();
    rmSync(folder, { recursive: true });
  });

  function write(name: string, content: string) {
    writeFileSync(path.join(folder, "next"), content);
    renameSync(path.join(folder, "next"), path.join(folder, name));
    return path.join(folder, name);
  }

  const policyWith = (anonymous: object = {}) =>
    stringify({
      policies: {
        named: { rate_limit: "100/hour", trust_required: "high" },
        anonymous: { rate_limit: "2/hour", allowed_paths: ["/public/*"], ...anonymous },
      },
      actors: Object.fromEntries(Object.values(signers).map(({ actor }) => [actor, "named"])),
    });

  const flagsWith = (policy: string) => [
    ...["--policy", policy, "--upstream", upstream.url],
    ...["--bot-keys", write("bots.json", JSON.stringify(jwks))],
    ...["--supelock-keys", write("actors.yaml", stringify(supelockKeys))],
  ];

  async function signed(signer: TestSigner, origin: string): Promise<Call> {
    const call = { method: "POST", target: "/orders?page=2", body: "é" };
    return { ...call, headers: await signer.sign({ method: call.method, url: origin + call.target, body: call.body }) };
  }

  describe("alone", () => {
    let gateway: Gateway;
    const from = (address: string, target = "/public/a") =>
      send(gateway.port, { target, headers: { "x-forwarded-for": address } });

    before(async () => {
      const flags = ["--trust-proxy", "127.0.0.1", "--metrics-port", "0", "--max-body-bytes", "100"];
      gateway = await runGateway([...flagsWith(write("alone.yaml", policyWith())), ...flags], {
        PASSROOT_RATE_LIMIT_WEBHOOK: `${upstream.url}/hook`,
      });
    });
    after(() => gateway?.stop());

    for (const [name, signer] of Object.entries(signers)) {
      it(`lets a request of ${name} through once, and neither an altered nor a broken one`, async () => {
        const call = await signed(signer, gateway.url);
        const cut = Object.entries(call.headers!).map(([header, value]) => [header, value.slice(0, -5)]);
        const calls = [{ ...call, target: "/other" }, { ...call, headers: Object.fromEntries(cut) }, call, call];
        const answers: string[] = [];
        for (const each of calls) {
          const { status = 0, headers } = await send(gateway.port, each);
          answers.push(`${Math.floor(status / 100)}xx ${headers["x-supelock-trust"]}`);
        }
        expect(answers).to.deep.equal(["4xx low", "4xx low", "2xx high", "4xx low"]);
        expect(seen).to.have.length(1);
        expect(seen[0]).to.include({ url: call.target, body: call.body });
        expect(seen[0].headers).to.include({ "x-passroot-actor": signer.actor, "x-passroot-scheme": signer.scheme });
      });
    }

    it("refuses a signature for another host, and a body over the limit", async () => {
      const elsewhere = await signed(signers.sigilum, ORIGIN);
      elsewhere.headers!.host = new URL(ORIGIN).host;
      expect((await send(gateway.port, elsewhere)).json.code).to.equal("SIG_VERIFICATION_FAILED");
      const large = { method: "POST", target: "/public/a", body: "a".repeat(101) };
      expect((await send(gateway.port, large)).json.code).to.equal("BODY_TOO_LARGE");
    });

    it("limits each address behind its proxy, tells the webhook, and counts", async () => {
      const statuses: unknown[] = [];
      for (const last of [1, 1, 1, 2]) statuses.push((await from(`192.0.2.${last}`)).status);
      expect(statuses).to.deep.equal([200, 200, 429, 200]);
      const posted = () => seen.find(({ url }) => url === "/hook");
      await until(posted);
      expect(JSON.parse(posted()!.body)).to.include({ event: "rate_limited", address: "192.0.2.1", limit: 2 });
      expect(await (await fetch(gateway.metricsUrl!)).text()).to.include('outcome="RATE_LIMITED"} 1');
    });

    it("keeps its policy through a bad file, and takes a good one", async () => {
      write("alone.yaml", policyWith({ rate_limit: "often" }));
      await until(() => gateway.log().includes("The old policy stays. Line 6 of the policy"));
      expect([(await from("192.0.2.3")).status, (await from("192.0.2.3", "/new")).status]).to.deep.equal([200, 403]);
      write("alone.yaml", policyWith({ allowed_paths: ["/new"] }));
      await until(() => gateway.log().includes("Reloaded the policy."));
      expect([(await from("192.0.2.4")).status, (await from("192.0.2.4", "/new")).status]).to.deep.equal([403, 200]);
    });

    it("ends with 0 on SIGTERM", async () => {
      expect(await gateway.stop()).to.equal(0);
    });
  });

  describe("twice, on one Redis", () => {
    let redis: TestRedis | undefined;
    let gateways: Gateway[] = [];

    before(async function () {
      redis = await startRedis(this);
      const admin = new Redis(redis.socket);
      await admin.config("SET", "maxmemory", "1gb", "maxmemory-policy", "allkeys-lru");
      admin.disconnect();
      const flags = [...flagsWith(write("shared.yaml", policyWith())), "--origin", ORIGIN, "--no-watch"];
      gateways = await Promise.all([
        runGateway([...flags, "--redis", redis.socket]),
        runGateway(flags, { PASSROOT_REDIS_URL: redis.socket }),
      ]);
    });
    after(async () => {
      await Promise.all(gateways.map(({ stop }) => stop()));
      await redis?.stop();
    });

    /** Sends all calls at once, to each instance in turn, and tallies the answers. */
    async function tally(calls: Call[]) {
      const counts: Record<string, number> = {};
      seen.splice(0);
      for (const { json, body } of await Promise.all(calls.map((call, n) => send(gateways[n % 2].port, call)))) {
        const answer = /REPLAY/.test(json?.code) ? "replayed" : (json?.code ?? body);
        counts[answer] = (counts[answer] ?? 0) + 1;
      }
      expect(seen).to.have.length(counts.ok ?? 0);
      return counts;
    }

    it("warns that this Redis may evict", async () => {
      await until(() => gateways[0].log() !== "");
      expect(gateways[0].log()).to.include("set its maxmemory-policy to noeviction");
    });

    for (const name of ["sigilum", "supelock", "selfEd25519", "webBotAuth"] as const) {
      it(`accepts one of 200 parallel copies of a request of ${name}`, async () => {
        const call = await signed(signers[name], ORIGIN);
        expect(await tally(times(200, () => call))).to.deep.equal({ ok: 1, replayed: 199 });
      });
    }

    it("lets exactly 100 of 200 parallel requests through a limit of 100", async () => {
      const calls = await Promise.all(times(200, () => signed(signers.selfEcdsa, ORIGIN)));
      expect(await tally(calls)).to.deep.equal({ ok: 100, RATE_LIMITED: 100 });
    });

    it("reloads on SIGHUP", async () => {
      write("shared.yaml", policyWith({ allowed_paths: ["/new"] }));
      gateways[0].child.kill("SIGHUP");
      await until(() => gateways[0].log().includes("Reloaded the policy."));
      expect(await tally([{ target: "/new" }, { target: "/new" }])).to.deep.equal({ ok: 1, PATH_NOT_ALLOWED: 1 });
    });

    it("connects again by itself", async () => {
      const admin = new Redis(redis!.socket);
      expect(await admin.call("CLIENT", "KILL", "TYPE", "normal")).to.equal(2);
      admin.disconnect();
      await until(async () => (await send(gateways[0].port, await signed(signers.sigilum, ORIGIN))).status === 200);
    });

    it("lets nobody in once Redis is gone, and says why once", async () => {
      await redis!.stop();
      const calls = await Promise.all(times(4, () => signed(signers.webBotAuth, ORIGIN)));
      expect(await tally([...calls, { target: "/new" }])).to.deep.equal({ CHECK_UNAVAILABLE: 5 });
      await until(() => gateways[1].log().includes("Answered 503"));
      expect(gateways[1].log().match(/Answered 503\. Redis did not/g)).to.have.length(1);
    });
  });

  it("starts from three flags, and says whose signatures it does not check", async () => {
    const gateway = await runGateway(["--policy", "samples/agents/supelock.yaml", "--upstream", upstream.url]);
    const answer = await send(gateway.port, await signed(signers.supelock, gateway.url));
    await gateway.stop();
    expect(answer.headers).to.include({ "x-supelock-trust": "low", "x-supelock-ratelimit-remaining": "9" });
    expect(gateway.schemes).to.deep.equal(["sigilum", "self"]);
    expect(gateway.log()).to.include("names actors of supelock, which is not checked");
  });

  describe("when it cannot start", () => {
    const REGISTRY = `0x${"12".repeat(20)}`;
    const failure = (...flags: string[]) =>
      createProgram({ progress: () => undefined, result: () => expect.fail("It started.") })
        .parseAsync(["gateway", "--upstream", upstream.url, "--port", "0", ...flags], { from: "user" })
        .catch((error) => error);

    const WRONG_CALLS: [flags: string, cause: string][] = [
      ["--upstream http://127.0.0.1:3000/v1", "--upstream takes an http or https address with no path"],
      ["--origin api.example", "--origin takes"],
      ["--host 0.0.0.0", "give the --origin"],
      ["--port 65536", "--port takes"],
      ["--trust-proxy 10.0.0.0/33", "--trust-proxy takes"],
      ["--request-approvals", "--request-approvals needs --approvals"],
      ["--approvals https://auth.example --service orders", "SIGILUM_API_KEY"],
      ["--scheme hmac", "Allowed choices are"],
      ["--scheme web-bot-auth", "needs --bot-keys or --bot-directory"],
      ["--scheme self --supelock-keys a.yaml", "--supelock-keys needs the scheme supelock"],
      [`--agent-registry ${REGISTRY}`, "--agent-registry needs --rpc"],
      ["--redis redis://:hunter2@127.0.0.1", "goes in PASSROOT_REDIS_URL"],
      ["--redis-prefix a", "--redis-prefix needs --redis"],
      ["--rate-limit-webhook http://a:hunter2@127.0.0.1", "with no user or password"],
      ["--max-body-bytes 1MB", "--max-body-bytes takes a whole number"],
    ];
    for (const [flags, cause] of WRONG_CALLS) {
      it(`takes ${flags} for a wrong call`, async () => {
        const { code, message } = await failure(...flags.split(" "));
        expect(code).to.match(/^commander\./);
        expect(message).to.include(cause).and.not.to.include("hunter2");
      });
    }

    const refusal = (...flags: string[]) =>
      runGateway(["--upstream", upstream.url, ...flags]).then(
        ({ stop }) => stop(),
        (error) => error,
      );

    it("names the line of a rule that it could not check", async () => {
      const { status, message } = await refusal("--policy", write("human.yaml", policyWith({ human: true })));
      expect(status).to.equal(1);
      expect(message).to.match(/^Line 9 of the policy: .* no agent registry/);
    });

    it("names a Redis that is away", async () => {
      const error = await connectStores(path.join(folder, "no-socket")).catch((error) => error);
      expect(error).to.include({ code: "STORE_FAILED" });
    });

    it("names a node that is none, and not its key", async () => {
      const flags = { agentRegistry: REGISTRY, rpc: `${upstream.url}/hunter2` } as GatewayFlags;
      const { code, message } = await vouchersOf(flags).catch((error) => error);
      expect(code).to.equal("RPC_FAILED");
      expect(message).not.to.include("hunter2");
    });
  });
});
