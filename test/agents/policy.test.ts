import { readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import fc from "fast-check";
import { parsePolicyFile } from "../../sdk/agents/policy/parse";
import { pathRule } from "../../sdk/agents/policy/paths";

const SAMPLE = readFileSync(path.join(__dirname, "../../samples/agents/supelock.yaml"), "utf8");
const parse = (file: string | Buffer, humans = true) =>
  parsePolicyFile(Buffer.from(file), { schemes: [], humans, approvals: false });

describe("a policy file", () => {
  const SAVED = {
    "as it is": SAMPLE,
    "with a BOM and CRLF": `\ufeff${SAMPLE.replaceAll("\n", "\r\n")}`,
    "in UTF-16": Buffer.from(`\ufeff${SAMPLE}`, "utf16le"),
    "with values in capitals": SAMPLE.replace("high", "High").replace("1000/minute", "1000 / Minute"),
  };
  for (const [how, saved] of Object.entries(SAVED)) {
    it(`is read ${how}`, () => {
      const { actors, defaultPolicy } = parse(saved);
      const intents = new Set(["read_data", "create_order"]);
      expect(actors.get("build-bot")).to.deep.include({ limit: 1000, windowMs: 60_000, needsHighTrust: true, intents });
      expect(defaultPolicy).to.include({ name: "anonymous", limit: 10, needsHighTrust: false, intents: undefined });
    });
  }

  it("takes aliases and merges, and keeps odd names as they are written", () => {
    const { actors } = parse(`
      policies:
        anonymous: &base { rate_limit: 5/hour, allowed_paths: [/a] }
        more: { rate_limit: 9/second, <<: *base }
      actors: { 007: more, __proto__: more, "supelock:a:b": more, "self:0x${"AB".repeat(20)}": more }`);
    expect([...actors.keys()]).to.deep.equal(["007", "__proto__", "supelock:a:b", `self:0x${"ab".repeat(20)}`]);
    expect(actors.get("007")).to.deep.include({ limit: 9, windowMs: 1000, paths: ["/a"] });
  });

  const ADD = "trust_required: high";
  const FAULTS: [from: string, to: string, line: number, cause: string][] = [
    ["actors:", "actor:", 22, '"actor" is unknown here'],
    ["allowed_paths", "allowed_path", 10, '"allowed_path" is unknown here'],
    ["1000/minute", "1,000/minute", 6, 'as "10/minute"'],
    ['    rate_limit: "1000/minute"\n', "", 5, "needs a rate_limit"],
    [ADD, "trust_required: medium", 12, "must be high or low"],
    [ADD, "trust_required:", 12, "must be one value"],
    ["    trust_required", "\ttrust_required", 12, "this is not YAML"],
    [ADD, "trust_required:\u00a0high", 12, "a no-break or wide space"],
    ['  "build-bot"', '\u00a0\u00a0"build-bot"', 23, "a no-break or wide space"],
    ['- "*"', "- *", 11, "needs quotes"],
    ['- "*"', "- *.json", 11, "needs quotes"],
    ['- "*"', "- api/*", 11, "must start with / or *"],
    ['- "*"', "- /a/../b", 11, "can never match"],
    ['      - "*"\n', "", 10, "must be a list"],
    ['"read_data"', "“read_data”", 8, "needs straight quotes"],
    ["default_policy: anonymous", "default_policy: guest", 2, 'no policy "guest", only verified_agent, anonymous'],
    ["default_policy: anonymous", "human_policy: anonymous", 2, 'needs "human"'],
    ["default_policy: anonymous", "version: 2", 2, "must be 1"],
    ["nightly-report", "build-bot", 24, "given twice"],
    ["nightly-report", "supelock:build-bot", 24, "given twice"],
    ["nightly-report", "slef:0x12", 24, '"slef" is no scheme'],
    ["nightly-report", "sigilum:acme", 24, "sigilum:NAMESPACE/THUMBPRINT"],
    ["nightly-report", "night\u200bly", 24, "invisible character"],
    [ADD, "human: { min_age: -1 }", 12, "whole number from 0 to 120"],
    [ADD, "human: { age: 18 }", 12, '"age" is unknown here'],
    [ADD, "human:", 12, "must be one value"],
    [ADD, "rate_limit_per: human", 12, 'needs "human"'],
    [ADD, "approval_required: true", 12, "nothing is configured to give it"],
    ["  anonymous:\n", "  anonymous: &self\n    <<: *self\n", 15, "merges go more than 16 deep"],
  ];
  for (const [from, to, line, cause] of FAULTS) {
    it(`names line ${line} for ${JSON.stringify(to)}`, () => {
      expect(() => parse(SAMPLE.replace(from, to)))
        .to.throw(cause)
        .that.includes({ code: "POLICY_INVALID", line });
    });
  }

  it("may not ask for a human where none can be found", () => {
    expect(() => parse(SAMPLE.replace(ADD, "human: true"), false)).to.throw(/^Line 12 .* no agent registry/);
  });

  it("may be neither empty nor huge", () => {
    expect(() => parse("")).to.throw('the file has no "policies"');
    expect(() => parse(Buffer.alloc(2 ** 20 + 1))).to.throw("larger than 1048576 bytes");
  });
});

describe("a path rule", () => {
  const allows = pathRule(["/public/*", "/v?/[a-c]", "/x/[!a]*"]);

  it("allows what its patterns name", () => {
    const paths = ["/public/", "/public/a/b.c/", "/public/a%20b", "/public/caf%C3%A9", "/public/.a", "/v1/b", "/x/b"];
    expect(paths.filter((each) => !allows(each))).to.deep.equal([]);
  });

  it("refuses other paths, and any that servers read differently", () => {
    const tails = [
      "..",
      "../a",
      "./a",
      "%2e%2E/a",
      "..%2fa",
      "a%2Fb",
      "..\\a",
      "..%5ca",
      "%252e%252e/a",
      "..;/a",
      "/a",
    ];
    const more = ["%c0%ae", "%", "a%00", "..%20/a", "%ef%bc%8e%ef%bc%8e/a", "a%ef%bc%8fb", "a%3fb", "%25u002e"];
    const others = ["/public", "/Public/a", "/%70ublic/a", "//public/a", "/v1/d", "/v12/a", "/x/admin", "/x/Admin"];
    expect([...others, ...[...tails, ...more].map((tail) => `/public/${tail}`)].filter(allows)).to.deep.equal([]);
  });

  it("allows only what stays inside its folder, however servers read it in turn", () => {
    const READINGS: ((text: string) => string)[] = [
      (text) => text.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll("%", ""), "hex").toString()),
      (text) => text.replaceAll("\\", "/"),
      (text) => text.replace(/;[^/]*/g, ""),
      (text) => text.replace(/\s+(?=\/|$)/g, ""),
      (text) => text.normalize("NFKC"),
      (text) => path.posix.normalize(text),
      (text) => new URL(`http://host${text}`).pathname,
    ];
    const pieces = "a b / / / . .. .. %2e %2f %5c \\ ; %3b %25 2e %20 %09 %ef%bc%8e %ef%bc%8f %e2%80%a5".split(" ");
    const tail = fc.array(fc.constantFrom(...pieces), { maxLength: 5 });
    let allowed = 0;
    fc.assert(
      fc.property(tail, (parts) => {
        const sent = `/public/${parts.join("")}`;
        if (!allows(sent)) return;
        allowed++;
        let read = [sent];
        for (let depth = 0; depth < 4; depth++) read = [...new Set(read.flatMap((at) => READINGS.map((by) => by(at))))];
        expect(read.filter((each) => !each.startsWith("/public/"))).to.deep.equal([]);
      }),
      { seed: 10, numRuns: 1500 },
    );
    expect(allowed).to.be.greaterThan(200);
  });

  it("matches as the same pattern does in a regular expression", () => {
    const of = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
    fc.assert(
      fc.property(of("a", "b", "/a", "*", "?"), of("a", "b", "/a"), (pattern, rest) => {
        const expected = new RegExp(`^${pattern.replaceAll("?", ".").replaceAll("*", ".*")}$`).test(rest);
        expect(pathRule([`/b${pattern}`])(`/b${rest}`)).to.equal(expected);
      }),
      { seed: 10, numRuns: 1000 },
    );
  });

  it("ends on a pattern that would stall a regular expression", () => {
    expect(pathRule([`/${"*a".repeat(30)}b`])(`/${"a".repeat(8000)}`)).to.equal(false);
  });
});
