import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { initIdentity, loadIdentity } from "../../sdk/agents/sigilum/identity-files";
import { webBotAuth } from "../../sdk/agents/signatures/web-bot-auth/scheme";
import { webBotAuthSigner } from "../../sdk/agents/signatures/web-bot-auth/signer";
import { NOW, ORIGIN, outcome, useFolder } from "../agents/signatures/support";
import { passroot } from "../support/cli";

describe("passroot agent", () => {
  const inFolder = useFolder();
  const agent = (...args: string[]) => passroot("agent", ...args, "--home", inFolder());

  it("makes an identity, prints no secret, and gives a JWKS that a server takes", async () => {
    const made = agent("init", "Alice", "--json");
    const { privateKey, publicKey, thumbprint, identityPath } = loadIdentity({
      namespace: "alice",
      homeDir: inFolder(),
    });
    expect(JSON.parse(made.stdout)).to.include({ namespace: "alice", created: true, publicKey, thumbprint });
    const { stdout } = agent("jwks", "alice");
    expect(made.stdout + made.stderr + stdout).not.to.include(
      JSON.parse(readFileSync(identityPath, "utf8")).privateKey,
    );
    writeFileSync(inFolder("keys.json"), stdout);
    const sent = webBotAuthSigner({ privateKey }).sign({ url: ORIGIN, created: NOW });
    expect(await outcome(webBotAuth({ keysFile: inFolder("keys.json") }), sent)).to.equal("ok");
  });

  it("lists a spoilt identity beside a good one, and refuses to make it anew", () => {
    const [{ publicKey }, bob] = ["alice", "bob"].map((namespace) => initIdentity({ namespace, homeDir: inFolder() }));
    writeFileSync(bob.identityPath, "{");
    const { namespaces, identities } = JSON.parse(agent("list", "--json").stdout);
    expect(namespaces).to.deep.equal(["alice", "bob"]);
    expect([identities[0].publicKey, identities[1].error.code]).to.deep.equal([publicKey, "INVALID_KEY_FILE"]);
    const { status, stderr } = agent("init", "bob");
    expect([status, stderr]).to.deep.equal([1, `Cannot use ${bob.identityPath}: it is not a JSON object.\n`]);
  });
});
