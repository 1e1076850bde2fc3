import { expect } from "chai";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { NETWORK } from "../holder/requests-samples";
import { passroot } from "../support/cli";
import { useScratch } from "../trust/support";

describe("passroot wallet build", () => {
  const scratch = useScratch();
  const config = { version: 1, networks: [NETWORK] };

  function build(content: string | Buffer, out: string) {
    writeFileSync(scratch("wallet.json"), content);
    const { status, stdout } = passroot("wallet", "build", "--json", "--config", scratch("wallet.json"), "--out", out);
    return { status, ...JSON.parse(stdout) };
  }

  it("writes a wallet that needs only a static host, from a file saved as UTF-16", () => {
    const { status, files } = build(Buffer.from(`\ufeff${JSON.stringify(config)}\r\n`, "utf16le"), scratch("site"));
    const read = (name: string) => readFileSync(scratch(`site/${name}`));
    expect(status).to.equal(0);
    expect(readdirSync(scratch("site")))
      .to.have.members(files)
      .and.include.members(["main.js", "main.css", "prover.js"]);
    expect(JSON.parse(`${read("config.json")}`)).to.deep.equal(config);
    expect(["disclose.wasm", "registerKyc.wasm"].map((name) => WebAssembly.validate(read(name)))).to.eql([true, true]);
    expect(`${read("index.html")}`).to.match(/content="default-src 'none';[^"]* wss:\/\/prover\.example;[^]*<script/);
    expect(`${read("NOTICE.txt")}`).to.match(/==== snarkjs [\d.]+ \(GPL-3.0\) ====\s+GNU GENERAL PUBLIC LICENSE/);
  });

  it("refuses a wrong configuration and another site's folder, and writes nothing", () => {
    mkdirSync(scratch("other"));
    writeFileSync(scratch("other/index.html"), "mine");
    const refusals = [build("{}", scratch("other")), build(JSON.stringify(config), scratch("other"))];
    expect(refusals.map(({ status, error }) => [status, error.code])).to.deep.equal([
      [1, "INVALID_WALLET_CONFIG"],
      [1, "FOLDER_NOT_EMPTY"],
    ]);
    expect(readdirSync(scratch("other"))).to.deep.equal(["index.html"]);
  });
});
