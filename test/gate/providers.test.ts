import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { expect } from "chai";
import { build } from "esbuild";
import { ASSETS_FILE, renderAssets } from "../../scripts/generate-gate-page";
import { ALL_COUNTRIES, GateError, passroot, self, zkpassport } from "../../sdk/gate";
import { policyOf } from "../../sdk/gate/disclosures";
import { challengeOf } from "../../sdk/gate/providers/callback";
import { selfTermsOf } from "../../sdk/gate/providers/self-terms";
import { conditionsOf, provenId, type SdkResult } from "../../sdk/gate/providers/zkpassport-rules";
import { blocksOf, readPage } from "../manual/blocks";
import { ROOT } from "../support/cli";
import { CHALLENGE, DOMAIN, gateOf, selfAppIn, started } from "./providers-support";

const APP = { scope: "shop", appName: "The Shop" };
const OURS = { ...APP, rpcUrl: "http://127.0.0.1:1", walletUrl: "https://wallet.example/" };
const asking = (rules: object) => ({ disclosures: { minAge: 18, ...rules } });

describe("a gate's providers, at start-up", () => {
  const everywhere = { included: ALL_COUNTRIES };
  const cases: [RegExp, () => unknown][] = [
    [/options of passroot\(\) must be a plain object/, () => passroot(undefined as never)],
    [/passroot\(\) has no option "rpcURL"/, () => passroot({ ...OURS, rpcURL: "" } as never)],
    [/option rpcUrl of passroot\(\)/, () => passroot(APP as never)],
    [/option scope of passroot\(\)/, () => passroot({ ...OURS, scope: "x".repeat(32) })],
    [/option hub of passroot\(\)/, () => passroot({ ...OURS, hub: "0x12" })],
    [/option appName must be/, () => gateOf(passroot({ ...OURS, appName: "Shop\u202e" }))],
    [/needs the option walletUrl, or dev/, () => gateOf(passroot({ ...OURS, walletUrl: undefined }))],
    [/option walletUrl must be an https/, () => gateOf(passroot({ ...OURS, walletUrl: "http://wallet.example" }))],
    [/option domain must be an https/, () => gateOf(passroot(OURS), { domain: "http://10.0.0.2", dev: true })],
    [
      /these disclosures .* longer than 2048/,
      () => gateOf(passroot(OURS), asking({ nationality: everywhere, issuingState: everywhere })),
    ],
    [/option appName of self\(\)/, () => self({ ...APP, appName: " " })],
    [/mockPassport of self\(\) must be true or false/, () => self({ ...APP, mockPassport: "false" as never })],
    [/mockPassport of self\(\) .* needs dev/, () => gateOf(self({ ...APP, mockPassport: true }))],
    [/self\(\) cannot enforce a disclosures.minAge/, () => gateOf(self(APP), asking({ minAge: 100 }))],
    [/self\(\) needs a public https domain/, () => gateOf(self(APP), { domain: "https://localhost:3000" })],
    [/mockPassport of zkpassport\(\) .* needs dev/, () => gateOf(zkpassport({ mockPassport: true }))],
    [/zkpassport\(\) cannot enforce a disclosures.minAge/, () => gateOf(zkpassport(), asking({ minAge: 100 }))],
    [/cannot enforce a disclosures.issuingState/, () => gateOf(zkpassport(), asking({ issuingState: everywhere }))],
    [/needs its SDK: run `npm install @zkpassport\/sdk/, () => gateOf(zkpassport())],
  ];
  for (const [message, attempt] of cases) {
    it(`refuses: ${message.source.replaceAll("\\", "")}`, () => {
      expect(attempt).to.throw(GateError, message).with.property("code", "INVALID_OPTION");
    });
  }
});

describe("the challenge in a callback", () => {
  const bodyFor = (user: string) => ({ userContextData: "a4ec".padStart(64, "0") + user.padStart(64, "0") });
  const digits = CHALLENGE.id.replaceAll("-", "");

  it("is the user that the proof is bound to, and never a part of a longer one", () => {
    expect(challengeOf(bodyFor(digits.toUpperCase()))).to.equal(CHALLENGE.id);
    for (const body of [bodyFor(`1${digits}`), { userContextData: digits }, { userContextData: 1 }, null]) {
      expect(challengeOf(body)).to.equal(undefined);
    }
  });
});

describe("self()", () => {
  const offerOf = async (rules: object, options = {}) =>
    started(self({ ...APP, ...options }), { minAge: 18, ...rules }).offer(CHALLENGE);

  it("gives the Self app's link, with the challenge as its user", async () => {
    const { link, note } = await offerOf({ issuingState: { excluded: ["DEU", "IRN"] }, sanctions: true });
    expect(link).to.match(/^https:\/\/redirect\.self\.xyz\?selfApp=[^&#]+$/);
    expect(selfAppIn(link)).to.deep.include({
      ...APP,
      version: 2,
      endpoint: `${DOMAIN}/verify/self`,
      endpointType: "https",
      chainID: 42220,
      devMode: false,
      userId: CHALLENGE.id,
      userIdType: "uuid",
      disclosures: { minimumAge: 18, excludedCountries: ["DEU", "D<<", "IRN"], ofac: true },
    });
    expect(note).to.equal(undefined);
  });

  it("keeps a name whole when the app decodes the link twice", async () => {
    const appName = "100% R&D #1 + co";
    expect(selfAppIn(decodeURIComponent((await offerOf({}, { appName })).link)).appName).to.equal(appName);
  });

  it("asks for a fact that the app cannot test in secret, and says so", async () => {
    const issuingState = { excluded: ALL_COUNTRIES.slice(0, 41) };
    const { link, note } = await offerOf({ nationality: { excluded: ["RUS"] }, issuingState });
    expect(selfAppIn(link).disclosures).to.deep.equal({ minimumAge: 18, nationality: true, issuing_state: true });
    expect(note).to.equal("This app also shows the site your nationality and your document's issuing country.");
  });

  it("reads D<< as Germany, and passes no nationality that is hidden", () => {
    const { brokenRule } = selfTermsOf({ nationality: { out: ["DEU"] } });
    const verdicts = ["FRA", "D<<", "DEU", ""].map((nationality) => brokenRule({ nationality } as never));
    expect(verdicts).to.deep.equal([undefined, "nationality", "nationality", "nationality"]);
  });

  it("takes no Aadhaar under a list of allowed issuers, where a state's name could pass for a code", () => {
    expect(selfTermsOf({ issuer: { in: ["AND"] } }).policy.documentTypes).to.deep.equal(["passport", "idCard"]);
  });
});

// No proof is verified here: these are the checks that come on top of the SDK's verdict, on results written by hand.
describe("zkpassport()'s own checks of a result", () => {
  const rules = { nationality: { included: ["FRA", "DEU"] }, issuingState: { excluded: ["PRK"] }, sanctions: true };
  const conditions = conditionsOf(policyOf({ minAge: 18, ...rules }), CHALLENGE.id);
  const INPUTS = {
    sig_check_dsc_tbs_700_rsa_pkcs_4096_sha256: undefined,
    sig_check_id_data_tbs_700_rsa_pkcs_2048_sha256: undefined,
    data_check_integrity_sa_sha256_dg_sha256: undefined,
    compare_age: { minAge: 18, maxAge: 0 },
    inclusion_check_nationality: { countries: ["FRA", "DEU"] },
    exclusion_check_issuing_country: { countries: ["PRK"] },
    exclusion_check_sanctions: { isStrict: false },
    bind: { data: { custom_data: CHALLENGE.id } },
  };
  const proofsOf = (changes = {}) =>
    Object.entries({ ...INPUTS, ...changes }).map(([name, inputs]) => ({ name, committedInputs: { [name]: inputs } }));
  const idOf = (changes: Partial<SdkResult>, mockPassport = false) =>
    provenId(
      { verified: true, uniqueIdentifier: "77", uniqueIdentifierType: 0, proofs: proofsOf(), ...changes },
      conditions,
      mockPassport,
    );

  it("asks for every rule, and binds the challenge", () => {
    expect(conditions.map(({ call }) => call)).to.deep.equal([
      ["gte", "age", 18],
      ["in", "nationality", ["DEU", "FRA"]],
      ["out", "issuing_country", ["PRK"]],
      ["sanctions"],
      ["bind", "custom_data", CHALLENGE.id],
    ]);
  });

  it("gives the id of a whole result, and of a mock passport only if those are allowed", () => {
    const mock = { uniqueIdentifierType: 2 };
    expect([idOf({}), idOf(mock), idOf(mock, true)]).to.deep.equal(["77", undefined, "77"]);
  });

  it("refuses a result without any one of its proofs, though another proof carries its inputs", () => {
    for (const missing of Object.keys(INPUTS)) {
      const proofs = proofsOf().map(({ name }) => ({
        name: name === missing ? "disclose_bytes" : name,
        committedInputs: INPUTS,
      }));
      expect(idOf({ proofs }), missing).to.equal(undefined);
    }
  });

  const refused: Record<string, Partial<SdkResult>> = {
    "the SDK's refusal": { verified: false },
    "a salted id": { uniqueIdentifierType: 1 },
    "an id of zero": { uniqueIdentifier: "0" },
    "a lower age": { proofs: proofsOf({ compare_age: { minAge: 1, maxAge: 0 } }) },
    "one more allowed country": {
      proofs: proofsOf({ inclusion_check_nationality: { countries: ["DEU", "FRA", "RUS"] } }),
    },
    "an excluded country after padding": {
      proofs: proofsOf({ exclusion_check_issuing_country: { countries: ["\0\0\0", "PRK"] } }),
    },
    "another challenge": { proofs: proofsOf({ bind: { data: { custom_data: crypto.randomUUID() } } }) },
    "a proof that was not asked for": { proofs: proofsOf({ outer_count_4: {} }) },
  };
  for (const [name, changes] of Object.entries(refused)) {
    it(`refuses ${name}`, () => expect(idOf(changes)).to.equal(undefined));
  }
});

describe("the gate's entries", () => {
  it("load no module of Node's, until a provider needs one", async () => {
    const entries = ["index", "hono", "elysia"].map((name) => `sdk/gate/${name}.ts`);
    const options = { bundle: true, packages: "external", platform: "node", outdir: "none", write: false } as const;
    const { inputs } = (await build({ ...options, absWorkingDir: ROOT, entryPoints: entries, metafile: true }))
      .metafile;
    const loaded = new Set(entries);
    for (const file of loaded) {
      for (const { kind, path } of inputs[file]?.imports ?? []) if (kind !== "dynamic-import") loaded.add(path);
    }
    expect([...loaded]).to.include("@noble/hashes/sha2");
    expect([...loaded].filter(isBuiltin)).to.deep.equal([]);
  });
});

describe("the gate's page and example", () => {
  it("has the script and the wallet's style of today: run `npm run generate:gate-page`", async () => {
    expect(readFileSync(ASSETS_FILE, "utf8") === (await renderAssets())).to.equal(true);
  });

  it("is in the manual as it is in examples/", () => {
    const file = "examples/gate/server.ts";
    expect(blocksOf("docs/gate.md", "ts fragment").find((block) => block.file === file)?.code).to.equal(readPage(file));
  });
});
