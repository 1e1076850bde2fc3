import { writeFileSync } from "node:fs";
import path from "node:path";
import { expect } from "chai";
import { deployedAddresses } from "../../sdk/deployments/addresses";
import { parseRecord } from "../../sdk/deployments/schema";
import { fileTable } from "../../sdk/prover-service/relay/table";
import { gradeOf, loadManifest } from "../../sdk/prover/keys/manifest";
import { loadAccount } from "../../sdk/updater/account";
import { readJournal } from "../../sdk/updater/journal";
import { refusal } from "../support/refusal";
import {
  expectRelayLedger,
  fixture,
  fromLaterRelease,
  jsonOf,
  proofWith,
  useCopies,
  useTimeOfWriting,
} from "./support";

describe("an updater's state of version 1", () => {
  const copyOf = useCopies();

  it("gives the last update and the account", async () => {
    const stateFolder = copyOf("updater-v1");
    expect(await readJournal(stateFolder)).to.deep.equal({
      listDate: "2026-12-01",
      roots: [10n, 20n, 30n, 40n].map((n) => ({ number: n + 1n, nameAndBirthDate: n + 2n, nameAndBirthYear: n + 3n })),
      proof: proofWith(3),
      certificates: ["0x0102", "0x0304"],
    });
    expect((await loadAccount({ stateFolder })).address).to.equal("0x7E5F4552091A69125d5DfCb7b8C2659029395Bdf");
  });

  it("is refused under a later version", async () => {
    const folder = copyOf("updater-v1");
    writeFileSync(path.join(folder, "journal.json"), fromLaterRelease("updater-v1/journal.json"));
    await refusal(readJournal(folder), "JOURNAL_VERSION_UNKNOWN");
  });
});

describe("a relay's state of version 1", () => {
  const copyOf = useCopies();
  useTimeOfWriting();

  it("gives its transactions, its nonces and what is left of its budget", async () => {
    await expectRelayLedger(await fileTable(copyOf("relay-v1")));
  });

  it("is refused under a later version", async () => {
    const folder = copyOf("relay-v1");
    writeFileSync(path.join(folder, "relay.json"), fromLaterRelease("relay-v1/relay.json"));
    expect((await refusal(fileTable(folder), "RELAY_STATE_DAMAGED")).message).to.include("not in version 1");
  });
});

describe("a key manifest of version 1", () => {
  const [name, copyOf] = ["manifest-v1.json", useCopies()];

  it("gives each key, with its own grade", () => {
    const manifest = loadManifest(fixture(name));
    const { registerKyc, disclose } = manifest.circuits;
    expect(manifest.circuits).to.deep.equal(jsonOf(name).circuits);
    expect([gradeOf(manifest, registerKyc), gradeOf(manifest, disclose)]).to.deep.equal(["solo", "ceremony"]);
  });

  it("is refused under a later version", () => {
    const file = copyOf(name);
    writeFileSync(file, fromLaterRelease(name));
    expect(() => loadManifest(file)).to.throw("is in version 99 of its format, and this passroot reads 1");
  });
});

describe("a deployment record of version 1", () => {
  const name = "deployment-v1/registry.json";

  it("gives the whole deployment to the tasks", () => {
    const { networks } = parseRecord(jsonOf(name));
    expect(networks).to.deep.equal(jsonOf(name).networks);
    expect(networks.hardhat!.history.map(({ kind }) => kind)).to.deep.equal(["deploy", "upgrade"]);
  });

  it("gives the addresses to a client", () => {
    const { proxies } = jsonOf(name).networks.hardhat;
    const addresses = Object.fromEntries(Object.keys(proxies).map((proxy) => [proxy, proxies[proxy].address]));
    expect(deployedAddresses(31337, jsonOf(name))).to.deep.equal(addresses);
  });

  it("is refused under a later version", () => {
    const later = JSON.parse(fromLaterRelease(name));
    expect(() => parseRecord(later)).to.throw("is in version 99 of its format, and this passroot reads 1");
    expect(() => deployedAddresses(31337, later)).to.throw("is not of version 1");
  });
});
