import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { expect } from "chai";
import { Command } from "commander";
import { addServeCommand } from "../../sdk/cli/serve";
import { openEmbedded } from "../../sdk/service/database/embedded";
import { takeDataFolder } from "../../sdk/service/database/folder";
import { publicOnly } from "../../sdk/service/outbox/post";
import { isPublicAddress, targetFault } from "../../sdk/service/services/targets";
import { failureOf } from "../support/refusal";

// These judge text alone: nothing is looked up or connected to.
describe("a webhook's target", () => {
  it("is public only outside the special ranges", () => {
    const special = [
      ...["0.0.0.0", "10.255.255.255", "100.64.0.0", "127.0.0.1", "169.254.0.1", "172.31.255.255", "192.168.0.1"],
      ...["198.19.0.1", "224.0.0.1", "255.255.255.255", "::", "::1", "::ffff:10.0.0.1", "64:ff9b::a00:1"],
      ...["2002:a00:1::", "2001::1", "fc00::1", "fe80::1", "fe80::1%eth0", "ff02::1", "a name", ""],
    ];
    const others = ["9.255.255.255", "11.0.0.0", "100.128.0.0", "172.32.0.0", "223.255.255.255", "2a00::1"];
    expect([...special, ...others].filter(isPublicAddress)).to.deep.equal(others);
  });

  it("is https and not local, unless the operator allows that", () => {
    expect(targetFault("https://hooks.example:8443/a?b", false)).to.equal(undefined);
    for (const url of ["http://hooks.example", "https://intranet", "https://a.internal.", "https://a.localhost"]) {
      expect([typeof targetFault(url, false), targetFault(url, true)], url).to.deep.equal(["string", undefined]);
    }
    for (const url of ["hooks.example", "ftp://hooks.example", "https://user:word@hooks.example"]) {
      expect(targetFault(url, true), url).to.be.a("string");
    }
  });

  it("has no address unless all that its name gives are public", async () => {
    const lookUp = (addresses: string[], all: boolean) =>
      new Promise((resolve) => {
        const lookup = publicOnly(() => Promise.resolve(addresses));
        lookup("hooks.example", { all }, (error, found) => resolve(error?.code ?? found));
      });
    expect(await lookUp(["11.0.0.1", "2a00::1"], false)).to.equal("11.0.0.1");
    expect(await lookUp(["2a00::1"], true)).to.deep.equal([{ address: "2a00::1", family: 6 }]);
    for (const addresses of [[], ["10.0.0.1"], ["11.0.0.1", "::1"]]) {
      for (const all of [true, false]) expect(await lookUp(addresses, all), addresses.join()).to.equal("ENOTFOUND");
    }
  });
});

describe("the service's data folder", () => {
  let folder: string;
  const lost = () => expect.fail("The lock was lost.");
  beforeEach(() => void (folder = mkdtempSync(path.join(tmpdir(), "service-"))));
  afterEach(() => rmSync(folder, { recursive: true }));

  it("is refused while a process elsewhere holds it, and free afterwards", async () => {
    const release = await takeDataFolder(folder, lost);
    writeFileSync(path.join(folder, "holder"), "1 another machine\n");
    expect((await failureOf(takeDataFolder(folder, lost))).code).to.equal("DATA_LOCKED");
    await release();
    await (
      await takeDataFolder(folder, lost)
    )();
  });

  it("is refused if it is a file, or holds a damaged database", async () => {
    mkdirSync(path.join(folder, "postgres"));
    writeFileSync(path.join(folder, "file"), "");
    for (const given of [folder, path.join(folder, "file")]) {
      const { code, message } = await failureOf(openEmbedded(given, lost));
      expect([code, message.includes(given)]).to.deep.equal(["DATA_UNUSABLE", true]);
    }
  });
});

describe("passroot serve", () => {
  const WRONG_CALLS = {
    "--port": ["--port", "65536"],
    "--origin takes": ["--origin", "https://auth.example/path"],
    "give the --origin": ["--host", "0.0.0.0"],
    "--trust-proxy": ["--trust-proxy", "everyone"],
    "one of agentsPerService": ["--limit", "agents=5"],
    "above 0": ["--limit", "agentsPerService=0"],
    "--anchors needs --rpc": ["--anchors", `0x${"1".repeat(40)}`],
    "--anchors takes": ["--anchors", "0x1", "--rpc", "http://node.example"],
    PASSROOT_ANCHOR_KEY: ["--anchors", `0x${"1".repeat(40)}`, "--rpc", "http://node.example"],
    "--anchor-key-file needs --anchors": ["--anchor-key-file", "key"],
  };
  for (const [cause, flags] of Object.entries(WRONG_CALLS)) {
    it(`refuses ${flags.join(" ")}`, async () => {
      const program = new Command().exitOverride().configureOutput({ outputError: () => undefined });
      addServeCommand(program, { progress: expect.fail, result: () => expect.fail("It started.") });
      const call = program.parseAsync(["serve", "--data", __filename, ...flags], { from: "user" });
      expect((await failureOf(call)).message).to.include(cause);
    });
  }
});
