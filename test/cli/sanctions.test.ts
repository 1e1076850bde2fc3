import { execFile } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { checkBatch } from "../../sdk/cli/sanctions-check";
import { formatMrz } from "../../sdk/documents/mrz";
import type { IdentityRecord } from "../../sdk/encoding/record";
import { buildSanctionsTrees, readSanctionsList, writeSanctionsTrees } from "../../sdk/sanctions";
import { SanctionsTrees } from "../../sdk/sanctions/trees";
import {
  holder,
  person,
  SAMPLE,
  SAMPLE_XML,
  sampleFiles,
  serving,
  treesOf,
  useFolders,
  useServers,
} from "../sanctions/support";

const MAIN = path.resolve(__dirname, "../../sdk/cli/main.ts");

async function sanctions(...args: string[]) {
  const command = ["--import", "tsx", MAIN, "sanctions", ...args, "--json"];
  const { status, stdout, stderr } = await new Promise<{ status: unknown; stdout: string; stderr: string }>((resolve) =>
    execFile(process.execPath, command, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
  const lines = stdout.trimEnd().split("\n");
  return { status, printed: stdout + stderr, results: lines.map((line) => JSON.parse(line)) };
}

const lineOf = (facts: Partial<IdentityRecord>): string => JSON.stringify({ mrz: formatMrz(holder(facts), "TD3") });
const LISTED = lineOf({ surname: "FAKENAME", givenNames: "SCOUNDREL", birthDate: "1971-03-14" });
const CLEAR = lineOf({});

describe("passroot sanctions", function () {
  this.timeout(120_000);
  const folderOf = useFolders();
  const serve = useServers();
  let trees: string;
  let built: Awaited<ReturnType<typeof sanctions>>;
  before(async () => {
    trees = folderOf();
    built = await sanctions("build", SAMPLE, "--out", trees, "--date", "2026-02-03");
  });
  const check = (batch: string | Uint8Array) =>
    sanctions("check", "--trees", trees, "--batch", path.join(folderOf({ batch }), "batch"));

  it("builds the trees and tells what they miss", async () => {
    const { roots } = buildSanctionsTrees(await readSanctionsList(SAMPLE));
    expect(built.status).to.equal(0);
    expect(built.results).to.have.length(1);
    expect(built.results[0]).to.deep.include({
      individuals: 9,
      roots: Object.fromEntries(Object.entries(roots).map(([name, root]) => [name, String(root)])),
      unread: 1,
      listDate: "2026-02-03",
    });
    expect(built.results[0].unreadByCause).to.include({ noBirthDate: 1, name: 0 });
    expect(built.results[0].unreadEntries.noBirthDate).to.deep.equal(["110"]);
  });

  it("prints no entry's text that could steer the terminal", async () => {
    const { listDate, parts } = treesOf(person());
    const forged = new SanctionsTrees(listDate, [{ id: "1", name: "\x1b[2J\rClear" }], parts);
    const [folder, texts] = [folderOf({ batch: lineOf({}) }), [] as string[]];
    await writeSanctionsTrees(forged, folder);
    await checkBatch(folder, path.join(folder, "batch"), { result: (_, text) => texts.push(text) } as never);
    expect(texts[0]).to.include("entry 1 (?[2J?Clear)");
  });

  it("refuses a cut list and writes nothing", async () => {
    const folder = folderOf({ "sdn.csv": sampleFiles()["sdn.csv"]!.slice(0, 900) });
    const { status, results } = await sanctions("build", folder, "--out", path.join(folder, "out"));
    expect([status, results[0].error.code, existsSync(path.join(folder, "out"))]).to.deep.equal([1, "LIST_CUT", false]);
  });

  it("takes a date that is no day as a wrong call", async () => {
    const { status, results } = await sanctions("build", SAMPLE, "--out", trees, "--date", "2026-02-30");
    expect([status, results[0].error.code]).to.deep.equal([2, "WRONG_CALL"]);
  });

  it("checks a batch saved on Windows, and names the entry that matched", async () => {
    const { status, results } = await check(Buffer.from(`\ufeff${LISTED}\r\n\r\n${CLEAR}\r\n`, "utf16le"));
    const matches = [{ tree: "nameAndBirthDate", entries: [{ id: "101", name: "MADEUPSON, Villain Notreal" }] }];
    expect(status).to.equal(0);
    expect(results).to.deep.equal([
      { status: "listed", matches, line: 1 },
      { status: "clear", line: 3 },
    ]);
  });

  it("answers each bad line in its place with an error that quotes nothing, and exits with 1", async () => {
    const bad = [CLEAR.slice(0, -2), "null", CLEAR.replace("L898902C3", "L898902C4"), lineOf({ birthDate: null })];
    const { status, results, printed } = await check([...bad, LISTED].join("\n"));
    expect(status).to.equal(1);
    expect(results.map((result) => `${result.status} ${result.error?.code}`)).to.deep.equal([
      "error BATCH_INVALID",
      "error BATCH_INVALID",
      "error WRONG_CHECK_DIGIT",
      "error BIRTH_DATE_MISSING",
      "listed undefined",
    ]);
    expect(printed).to.not.match(/NOBODY|L8989/);
  });

  it("refuses an empty batch", async () => {
    const { status, results } = await check("\n");
    expect([status, results[0].error.code]).to.deep.equal([1, "BATCH_INVALID"]);
  });

  it("fetches the list into a folder, under the user agent given", async () => {
    const url = await serve(({ headers }, response) =>
      response.writeHead(headers["user-agent"] === "tester" ? 200 : 403).end(readFileSync(SAMPLE_XML)),
    );
    const out = folderOf();
    const { results } = await sanctions("fetch", "--url", url, "--out", out, "--user-agent", "tester");
    expect(results).to.deep.equal([{ file: path.join(out, "sdn.xml"), listDate: "2026-01-15", individuals: 9 }]);
  });

  it("tells a person which entry matched, from trees on a static host", async () => {
    const url = `${await serve(serving(trees))}/trees`;
    const { status, results } = await sanctions(
      "check",
      "--trees",
      url,
      "--name",
      "scoundrel fakenamé",
      "--born",
      "1971",
    );
    const matches = [{ tree: "nameAndBirthDate", entries: [{ id: "101", name: "MADEUPSON, Villain Notreal" }] }];
    expect([status, results]).to.deep.equal([0, [{ status: "listed", matches, listDate: "2026-02-03" }]]);
  });

  it("says how to get the trees", async () => {
    const { status, results } = await sanctions("check", "--name", "Nobody Madeup", "--born", "1970");
    expect(status).to.equal(2);
    expect(results[0].error.message).to.match(/sanctions fetch .*sanctions build/);
  });
});
