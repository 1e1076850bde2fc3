import { expect } from "chai";
import { parsePolicyFile } from "../../sdk/agents/policy/parse";
import { loadIdentity } from "../../sdk/agents/sigilum/identity-files";
import { parseIdentity } from "../../sdk/agents/sigilum/identity-record";
import { fromLaterRelease, jsonOf, textOf, THROWAWAY_KEY, useCopies } from "./support";

const THUMBPRINT = "UDDReOZl1ipXAfp9wYsm13sDBMK5og--QWdBjzuf6o4";

describe("an agent's identity of version 1", () => {
  const [name, copyOf] = ["agent-v1/identities/throwaway/identity.json", useCopies()];

  it("gives its key, and the names by which policies and the registry know it", () => {
    const identity = loadIdentity({ namespace: "throwaway", homeDir: copyOf("agent-v1") });
    const { did, keyId, publicKey, certificate } = jsonOf(name);
    const agentKey = "0x8a88e3dd7409f195fd52db2d3cba5d72ca6709bf1d94121bf3748801b40f6f5c";
    expect(identity).to.deep.include({ did, keyId, publicKey, certificate, thumbprint: THUMBPRINT, agentKey });
    expect(identity.privateKey.export({ format: "jwk" }).d).to.equal(Buffer.from(THROWAWAY_KEY).toString("base64url"));
  });

  it("is refused under a later version", () => {
    expect(parseIdentity(fromLaterRelease(name))).to.equal("it is not an identity of version 1");
  });
});

describe("an agent policy file of version 1", () => {
  const text = textOf("agent-policy-v1.yaml");
  const parse = (yaml: string) => parsePolicyFile(Buffer.from(yaml), { schemes: [], humans: true, approvals: true });

  it("gives each rule, and each actor's policy", () => {
    const { defaultPolicy, humanPolicy, policies, actors } = parse(text);
    expect(defaultPolicy).to.deep.include({ name: "anonymous", limit: 10, windowMs: 60_000, paths: ["/public/*"] });
    expect(humanPolicy).to.deep.include({
      limit: 600,
      windowMs: 3_600_000,
      limitsPerHuman: true,
      human: { minAge: 18, sanctionsClear: true, maxAgents: 3 },
    });
    const partner = policies.get("partner")!;
    expect(partner).to.deep.include({
      limit: 5,
      windowMs: 1000,
      needsHighTrust: true,
      needsApproval: true,
      intents: new Set(["read_orders"]),
    });
    expect(["/orders/7", "/admin"].map((path) => partner.allowsPath(path))).to.deep.equal([true, false]);
    expect([...actors]).to.deep.equal([
      ["orders-bot", partner],
      [`sigilum:throwaway/${THUMBPRINT}`, partner],
    ]);
  });

  it("is refused under a later version", () => {
    expect(() => parse(text.replace("version: 1", "version: 99"))).to.throw(/version"? must be 1/);
  });
});
