import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import path from "node:path";
import pg from "pg";

const DEBIAN_HOME = "/usr/lib/postgresql";

/** The folder of the server's programs: on PATH, or else where Debian puts its newest. */
function findPrograms() {
  const versions = existsSync(DEBIAN_HOME) ? readdirSync(DEBIAN_HOME).sort((a, b) => Number(b) - Number(a)) : [];
  return [
    ...(process.env.PATH ?? "").split(path.delimiter),
    ...versions.map((version) => path.join(DEBIAN_HOME, version, "bin")),
  ].find((folder) => ["initdb", "postgres"].every((name) => existsSync(path.join(folder, name))));
}

/** Postgres refuses to run as root. */
function unprivileged() {
  if (process.getuid?.() !== 0) return undefined;
  const [uid, gid] = ["-u", "-g"].map((flag) => Number(execFileSync("id", [flag, "nobody"])));
  return { uid, gid };
}

async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), "close");
  return port;
}

export type TestPostgres = Awaited<ReturnType<typeof startPostgres>>;

/** Starts a Postgres of its own. Without one installed it skips, or fails if PASSROOT_REQUIRE_SERVICES is set. */
export async function startPostgres(test: Mocha.Context) {
  const programs = findPrograms();
  if (!programs) {
    if (process.env.PASSROOT_REQUIRE_SERVICES) throw new Error("postgres is required, and is not installed.");
    console.log("      skipped: postgres is not installed");
    test.skip();
  }
  const [folder, user, port] = [mkdtempSync(path.join(tmpdir(), "postgres-")), unprivileged(), await freePort()];
  if (user) chownSync(folder, user.uid, user.gid);
  const options = { ...user, cwd: folder, env: { PATH: process.env.PATH, LC_ALL: "C" } };
  const initial = ["-D", folder, "-U", "passroot", "-A", "trust", "-E", "UTF8", "--no-sync"];
  execFileSync(path.join(programs, "initdb"), initial, options);

  const launch = async () => {
    const settings = ["-h", "127.0.0.1", "-p", String(port), "-k", "", "-c", "fsync=off"];
    const server = spawn(path.join(programs, "postgres"), ["-D", folder, ...settings], options);
    const exited = once(server, "exit");
    // Unlike SIGKILL, this takes its children along. It is still a crash: nothing is flushed.
    const kill = () => server.kill("SIGQUIT");
    process.once("exit", kill);
    let log = "";
    await new Promise<void>((resolve, reject) => {
      server.stderr.on("data", (chunk) => /ready to accept connections/.test((log += chunk)) && resolve());
      exited.then(() => reject(new Error(`postgres ended: ${log}`)), reject);
    });
    return async () => (process.off("exit", kill), kill(), void (await exited));
  };
  let crash = await launch();
  let databases = 0;
  const urlOf = (name: string) => `postgres://passroot@127.0.0.1:${port}/${name}`;

  return {
    /** Makes an empty database, and gives its URL. */
    async createDatabase() {
      const [client, name] = [new pg.Client(urlOf("postgres")), `test_${++databases}`];
      await client.connect();
      await client.query(`create database ${name}`).finally(() => client.end());
      return urlOf(name);
    },
    crash: () => crash(),
    restart: async () => void (crash = await launch()),
    async stop() {
      await crash();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
