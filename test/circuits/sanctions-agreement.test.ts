import path from "node:path";
import { expect } from "chai";
import { formatMrz, parseMrz } from "../../sdk/documents/mrz";
import { commitmentOf, hashSecret } from "../../sdk/encoding/identity";
import { DISCLOSE_SIGNALS } from "../../sdk/encoding/proof";
import { hashSnapshot, type SanctionsTreeName } from "../../sdk/encoding/sanctions";
import { discloseInput } from "../../sdk/prover/disclose-input";
import { writeSanctionsTrees } from "../../sdk/sanctions";
import { SanctionsTrees } from "../../sdk/sanctions/trees";
import { TEST_PERSON } from "../../sdk/testing/person";
import { documentsOf, mrzOf, pick, seededRandom, strangerMaker, STRANGERS, WAYS } from "../sanctions/population";
import { realList, useFolders } from "../sanctions/support";
import { passroot } from "../support/cli";
import { named, pathOf, SECRET, TODAY } from "./fixtures";
import { Subject } from "./support";

const CONTEXT = { chainId: 31337, consumer: `0x${"c0".repeat(20)}`, user: "0xa11ce0", userData: "0x" } as const;

/** For a listed key, offers the nearest gap on one side: the best witness that its holder could find. */
class NearestGaps extends SanctionsTrees {
  constructor(
    { listDate, entries, parts }: SanctionsTrees,
    private readonly step: bigint,
  ) {
    super(listDate, entries, parts);
  }

  override absenceWitness(tree: SanctionsTreeName, key: bigint) {
    while (this.has(tree, key)) key += this.step;
    return super.absenceWitness(tree, key);
  }
}

describe("the disclose circuit and `sanctions check`, on the SDN list of July 2021", function () {
  this.timeout(600_000);
  const [circuit, folderOf] = [new Subject("disclose"), useFolders()];
  let trees: SanctionsTrees, listed: string[], unlisted: string[];
  let results: Map<string, { status: string; matches?: { tree: string }[] }>;

  function inputOf(mrz: string, sanctions: SanctionsTrees) {
    const { record } = parseMrz(mrz, { today: TODAY });
    const identity = { documentType: "passport", record, signerKeyHash: 77n } as const;
    const identityPath = pathOf(commitmentOf(identity, hashSecret(SECRET)));
    const request = { policy: { sanctions: true }, scope: 1234n, context: CONTEXT, date: TODAY };
    return discloseInput({ identity, secret: SECRET, identityPath, request, sanctions });
  }

  before(async function () {
    const real = await realList(this);
    trees = real.trees;
    const random = seededRandom(9303);
    const people = real.list.individuals.filter(({ birthDates }) => birthDates.length > 0);
    const yearOnly = people.filter(({ birthDates }) => birthDates.every((date) => String(date).length === 4));
    const byName = Object.values(WAYS).map((way, i) => {
      const { names, birthDates } = pick(i % 3 === 0 ? yearOnly : people, random);
      return mrzOf(pick(documentsOf(names, birthDates, way, random), random));
    });
    const documents = people.flatMap(({ documents }) => documents).filter(({ number }) => /^[A-Z]\d{7}$/.test(number));
    const byNumber = [true, false].map((hasCountry) => {
      const { number, country = "UTO" } = pick(
        documents.filter((d) => "country" in d === hasCountry),
        random,
      );
      return formatMrz({ ...TEST_PERSON, number, issuer: country }, "TD3");
    });
    listed = [...byName, ...byNumber];
    const makeStranger = strangerMaker(people, random);
    unlisted = Object.values(STRANGERS).flatMap((kind) => [1, 2, 3].map(() => mrzOf(makeStranger(kind))));

    const all = [...listed, ...unlisted];
    const folder = folderOf({ batch: all.map((mrz) => JSON.stringify({ mrz })).join("\n") });
    await writeSanctionsTrees(trees, folder);
    const { stdout } = passroot(
      "sanctions",
      "check",
      "--trees",
      folder,
      "--batch",
      path.join(folder, "batch"),
      "--json",
    );
    results = new Map(
      stdout
        .trimEnd()
        .split("\n")
        .map((line, i) => [all[i], JSON.parse(line)]),
    );
  });

  it("both clear unlisted holders", async () => {
    for (const mrz of unlisted) {
      expect(results.get(mrz)?.status, mrz).to.equal("clear");
      const signals = named(DISCLOSE_SIGNALS, await circuit.accepts(inputOf(mrz, trees)));
      expect(signals.snapshot).to.equal(hashSnapshot(trees.roots));
    }
  });

  it("both refuse listed holders in each tree, whichever neighbouring gap the circuit is offered", async () => {
    for (const mrz of listed) {
      expect(results.get(mrz)?.status, mrz).to.equal("listed");
      await circuit.refuses(inputOf(mrz, new NearestGaps(trees, 1n)), "low[7] + 1, key");
      await circuit.refuses(inputOf(mrz, new NearestGaps(trees, -1n)), "key + 1, high[7]");
    }
    const hit = listed.flatMap((mrz) => results.get(mrz)!.matches!.map(({ tree }) => tree));
    expect([...new Set(hit)]).to.have.members(Object.keys(trees.roots));
  });
});
