import { expect } from "chai";
import fc from "fast-check";
import { parseWalletConfig } from "../../sdk/holder/browser/config";
import {
  createProofRequest,
  encodeProofResult,
  encodeRequestLink,
  linkToQrSvg,
  parseProofRequest,
  parseProofResult,
  parseRequestLink,
  postProofResult,
} from "../../sdk/holder/requests";
import { refusal } from "../support/refusal";
import { serveOnLoopback } from "../support/rpc";
import { DECLINED, FOR_BACKEND, FOR_CONTRACT, NETWORK, SUCCESS } from "./requests-samples";

const WALLET = "https://wallet.example/";

const refuses = (attempt: () => unknown, code: string, words: string) =>
  expect(attempt).to.throw(words).with.property("code", code);

describe("a proof request", () => {
  it("gets a version and an id of its own", () => {
    const [first, second] = [createProofRequest(FOR_CONTRACT), createProofRequest(FOR_CONTRACT)];
    expect({ ...first, id: FOR_CONTRACT.id }).to.deep.equal(FOR_CONTRACT);
    expect(new Set([first.id, second.id, FOR_CONTRACT.id]).size).to.equal(3);
  });

  it("keeps markup and any script in its name as they are", () => {
    for (const appName of ['<img src=x onerror="alert(1)">', "بازار می\u200cخواهم", "रात्रि बाज़ार", "夜市 🏮"]) {
      expect(parseRequestLink(encodeRequestLink(WALLET, { ...FOR_CONTRACT, appName })).appName).to.equal(appName);
    }
  });

  const wrong: [field: string, values: unknown[]][] = [
    ["version", [2, "1", undefined]],
    ["id", ["short", "a".repeat(65), `${"a".repeat(16)}\n`]],
    ["appName", ["", " ", "\u3164", "a".repeat(65), "a\nb", "a\u202eb", "a\u2066b", "a\u200fb", "a\u2028b", "a\ud800"]],
    ["appName", [`a${"\u0301".repeat(5)}`, 7]],
    ["chainId", [0, 1.5, "1", 2 ** 53]],
    ["scopeSeed", ["a".repeat(32), "é", undefined]],
    ["user", [FOR_BACKEND.user, "0x11"]],
    ["consumer", ["0x22", null]],
    ["userData", ["0x1", "12", `0x${"00".repeat(513)}`]],
    ["reveal", [["age"], ["name", "name"], "name"]],
    ["expiresAt", [-1, Date.UTC(2030, 0), "2030-01-01"]],
    ["callback", ["http://market.example/", "http://localhost.example/", "javascript:alert(1)", "/verify"]],
    ["callback", ["https://a:b@market.example/", "https://market.example/#a", `https://a.example/${"a".repeat(512)}`]],
    // A browser would read each of these as another host than the text shows.
    ["callback", ["https://a.example\\@b.example/", "https://bänk.example/", "https://%61.example/", "http://127.1/"]],
  ];
  for (const [field, values] of wrong) {
    it(`is refused when its ${field} is like ${JSON.stringify(values[0])}`, () => {
      for (const value of values) {
        refuses(() => parseProofRequest({ ...FOR_CONTRACT, [field]: value }), "INVALID_REQUEST", `'s ${field} must be`);
      }
    });
  }

  it("may name an https address, or an http one on this machine", () => {
    for (const callback of ["https://Market.example", "http://localhost:3000/a?b=c", "http://127.0.0.1:1/"]) {
      expect(parseProofRequest({ ...FOR_CONTRACT, callback })).to.include({ callback });
    }
  });

  it("cannot state a contract's policy, name a hub, or go to both kinds of asker", () => {
    const cases: [unknown, string][] = [
      [{ ...FOR_CONTRACT, policy: {} }, 'cannot have the field "policy"'],
      [{ ...FOR_CONTRACT, hub: FOR_CONTRACT.consumer }, 'cannot have the field "hub"'],
      [{ ...FOR_BACKEND, callback: WALLET }, 'cannot have the field "callback"'],
      [{ ...FOR_BACKEND, consumer: FOR_CONTRACT.consumer }, "a consumer or else an endpoint"],
      [{ ...FOR_CONTRACT, consumer: undefined }, "a consumer or else an endpoint"],
      [{ ...FOR_BACKEND, endpoint: "http://market.example/" }, "endpoint must be an https URL"],
      [{ ...FOR_BACKEND, policy: { minage: 18 } }, 'no rule "minage"'],
      [{ ...FOR_BACKEND, policy: { issuer: { in: new Array(400).fill("FRA") } } }, "longer than 2048 bytes"],
      [[FOR_CONTRACT], "must be an object"],
    ];
    for (const [value, words] of cases) refuses(() => parseProofRequest(value), "INVALID_REQUEST", words);
  });
});

describe("a request's link", () => {
  const link = encodeRequestLink(WALLET, FOR_BACKEND);

  it("gives back any request, and shows the wallet's host none of it", () => {
    const fields = fc.record({
      appName: fc.string({ unit: fc.constantFrom("a", "&", "#", "+", "%", '"', "é", "夜"), maxLength: 63 }),
      scopeSeed: fc.string({ maxLength: 31 }),
      chainId: fc.integer({ min: 1 }),
    });
    const property = fc.property(fc.constantFrom(FOR_CONTRACT, FOR_BACKEND), fields, (base, changes) => {
      const request = { ...base, ...changes, appName: `A${changes.appName}` };
      const url = new URL(encodeRequestLink(WALLET, request));
      expect([parseRequestLink(url), parseRequestLink(url.hash)]).to.deep.equal([request, request]);
      expect(url.href.replace(url.hash, "")).to.equal(WALLET);
    });
    fc.assert(property, { seed: 8, numRuns: 50 });
  });

  it("is read when pasted with blanks around it", () => {
    expect(parseRequestLink(`\ufeff ${link}\r\n`)).to.deep.equal(FOR_BACKEND);
  });

  it("is refused when it is cut, doubled, too long or for an http wallet", () => {
    refuses(() => parseRequestLink(link.slice(0, -8)), "INVALID_LINK", "damaged or cut short");
    refuses(() => parseRequestLink(link.replace("#", "?")), "INVALID_LINK", "must hold one request");
    refuses(() => parseRequestLink(`${link}&${link.split("#")[1]}`), "INVALID_LINK", "must hold one request");
    refuses(() => parseRequestLink(link.padEnd(4097, "A")), "INVALID_LINK", "longer than 4096");
    refuses(() => encodeRequestLink("http://wallet.example/", FOR_BACKEND), "INVALID_LINK", "must be an https URL");
    refuses(() => linkToQrSvg("a".repeat(2954)), "INVALID_LINK", "at most 2953 bytes");
  });
});

describe("a proof result", () => {
  it("comes back from its JSON", () => {
    for (const result of [SUCCESS, DECLINED]) expect(parseProofResult(encodeProofResult(result))).to.deep.equal(result);
  });

  it("cannot carry a reason out of the wallet", () => {
    refuses(() => encodeProofResult({ ...DECLINED, rule: "minAge" } as never), "INVALID_RESULT", 'the field "rule"');
    refuses(() => encodeProofResult({ ...DECLINED, code: "SANCTIONED" } as never), "INVALID_RESULT", "code must be");
  });

  it("is refused for any other form", () => {
    const text = encodeProofResult(SUCCESS);
    const edits = [
      ['"version":1', '"version":2', "version must be 1"],
      ['"success":true', '"success":"true"', "success must be true or false"],
      ['"passport"', '"visa"', "documentType must be"],
      ['"userData":"0x"', '"userData":""', "userData must be"],
      ['["7","8"]', '[7,"8"]', "c must be"],
      ['["3","4"]', '["3","0x4"]', "b must be"],
      [',"11"]', "]", "pubSignals must be 12"],
      ["}}", "", "not JSON"],
      ["{", "{".padEnd(8192), "longer than 8192"],
    ];
    for (const [from, to, words] of edits)
      refuses(() => parseProofResult(text.replace(from, to)), "INVALID_RESULT", words);
  });
});

describe("a result's callback", () => {
  let server: Awaited<ReturnType<typeof serveOnLoopback>>;
  let calls: { url?: string; type?: string; body: string }[];

  beforeEach(() => (calls = []));
  before(async () => {
    server = await serveOnLoopback(({ url, headers }, response, body) => {
      calls.push({ url, type: headers["content-type"], body });
      if (url !== "/silent") response.writeHead(Number(url!.slice(1)), { location: "/204" }).end();
    });
  });
  after(() => server.close());

  const post = (path: string, options = {}) => postProofResult(`${server.url}${path}`, SUCCESS, options);

  it("gets the result once, as JSON", async () => {
    await post("/204");
    expect(calls).to.deep.equal([{ url: "/204", type: "application/json", body: encodeProofResult(SUCCESS) }]);
  });

  it("cannot pass the result on by a redirect", async () => {
    expect((await refusal(post("/307"), "CALLBACK_FAILED")).message).to.include("a redirect");
    expect(calls.map(({ url }) => url)).to.deep.equal(["/307"]);
  });

  it("fails on an error status, on silence and on the caller's signal", async () => {
    expect((await refusal(post("/500"), "CALLBACK_FAILED")).message).to.include("it answered 500");
    expect((await refusal(post("/silent", { timeoutMs: 1 }), "CALLBACK_FAILED")).message).to.include("too long");
    expect(await post("/204", { signal: AbortSignal.abort("stop") }).catch((reason) => reason)).to.equal("stop");
  });

  it("is not called at an address with a password", async () => {
    await refusal(postProofResult(`${server.url.replace("//", "//a:b@")}/204`, SUCCESS), "CALLBACK_FAILED");
    expect(calls.filter(({ url }) => url === "/204")).to.deep.equal([]);
  });
});

describe("a wallet's configuration", () => {
  const textOf = (...networks: object[]) => JSON.stringify({ version: 1, networks });
  const testRoot = { ...NETWORK.prover.attestation, rootKeyHash: `0x${"66".repeat(32)}` };
  const standIns = {
    testPeopleUrl: "http://localhost:1/a",
    prover: { url: "ws://localhost:1", attestation: testRoot },
  };

  it("takes stand-ins on a local chain", () => {
    const networks = [NETWORK, { ...NETWORK, ...standIns, chainId: 31337 }];
    expect(parseWalletConfig(`\ufeff${textOf(...networks)}\r\n`)).to.deep.equal({ version: 1, networks });
  });

  it("is refused at the place that is wrong", () => {
    const cases = [
      [textOf({ ...NETWORK, testPeopleUrl: standIns.testPeopleUrl }), '0.testPeopleUrl": is for a local chain only'],
      [textOf({ ...NETWORK, prover: standIns.prover }), "rootKeyHash\": must be Google's"],
      [textOf({ ...NETWORK, prover: { ...NETWORK.prover, url: "ws://prover.example" } }), 'url": must be a wss URL'],
      [textOf({ ...NETWORK, rpcUrl: "http://rpc.example" }), 'rpcUrl": must be an https URL'],
      [textOf({ ...NETWORK, hub: "0x44" }), 'hub": must be an address'],
      [textOf({ ...NETWORK, treeUrl: NETWORK.treesUrl }), "treeUrl"],
      [textOf(NETWORK, NETWORK), "each chain once"],
      [textOf(), "must name a network"],
      [textOf(NETWORK).replace("1", "2"), 'version": must be 1'],
      [textOf(NETWORK).slice(0, -1), "not JSON"],
      ["\n", "is empty"],
      [textOf({ ...NETWORK, name: "R\ufffdseau" }), "not saved as UTF-8"],
    ];
    for (const [text, words] of cases) refuses(() => parseWalletConfig(text), "INVALID_WALLET_CONFIG", words);
  });
});
