import { expect } from "chai";
import { readFile } from "node:fs/promises";
import path from "node:path";
import type { Page } from "playwright-core";
import { useBrowser } from "../support/browser";
import { ROOT } from "../support/cli";
import { useDev } from "../support/dev";
import { choose, PASSPHRASE, press, readPhrase, seeScreen, tabTo, type, unlock } from "../support/wallet";
import { audit, auditNew, openDevice, readMain, type Device } from "./audit";

/** BIP-39's first test vector. */
const PHRASE = `${"abandon ".repeat(11)}about`;

const sample = (file: string) => path.join(ROOT, "samples", file);

// Each case goes on with the wallet that the last one left.
describe("the wallet's documents, in Chromium", function () {
  this.timeout(600_000);
  let device: Device;
  let page: Page;

  before(async function () {
    device = await openDevice(await useBrowser(this));
    page = await device.context.newPage();
    await page.goto((await useDev()).walletUrl);
  });
  afterEach(() => expect(device.takeFaults()).to.deep.equal([]));
  after(() => device?.context.close());

  const readAlert = () => page.getByRole("alert").getByText(/./).innerText();

  async function listed(): Promise<string[]> {
    await seeScreen(page, "Your documents");
    const lines = await page.locator("label .muted").allTextContents();
    return lines.map((line) => line.split(" · ")[0]);
  }

  async function startImport(kind: RegExp, ...files: string[]): Promise<void> {
    await press(page, "Add a document");
    await press(page, kind);
    await page.locator("input[type=file]").setInputFiles(files.map(sample));
  }

  it("restores from a phrase, once the two passphrases agree", async () => {
    await press(page, "Restore from a phrase");
    await type(page, "Recovery phrase", PHRASE.toUpperCase());
    await type(page, "Passphrase", PASSPHRASE);
    await type(page, "Repeat the passphrase", `${PASSPHRASE}.`);
    await press(page, "Restore");
    expect(await readAlert()).to.equal("The two passphrases are not the same.");
    await audit(page, "restore-phrase");

    await type(page, "Repeat the passphrase", PASSPHRASE);
    await press(page, "Restore");
    expect(await listed()).to.deep.equal([]);
    await auditNew(page, "documents-empty");
  });

  it("names the chip file that is missing, and then adds the passport", async () => {
    await startImport(/^Passport/, "passport/EF.DG1");
    await press(page, "Add");
    expect(await readAlert()).to.include("EF.SOD");
    await page.getByLabel("Chip files").setInputFiles(["passport/EF.DG1", "passport/EF.SOD"].map(sample));
    await press(page, "Add");
    expect(await listed()).to.deep.equal(["Passport"]);
  });

  it("adds an Aadhaar from a picture, and knows its pasted text for the same document", async () => {
    await startImport(/^Aadhaar/, "aadhaar/qr.png", "aadhaar/test-uidai.pem");
    await auditNew(page, "import");
    await press(page, "Add");
    expect(await listed()).to.deep.equal(["Passport", "Aadhaar"]);

    await startImport(/^Aadhaar/, "aadhaar/test-uidai.pem");
    await type(page, "Or paste the QR’s digits", await readFile(sample("aadhaar/qr.txt"), "utf8"));
    await press(page, "Add");
    expect(await listed()).to.deep.equal(["Passport", "Aadhaar"]);
  });

  it("adds a KYC credential", async () => {
    await startImport(/^KYC/, "kyc/credential.json");
    await press(page, "Add");
    expect(await listed()).to.deep.equal(["Passport", "Aadhaar", "KYC credential"]);
    await auditNew(page, "documents");
  });

  it("removes the selected document, after a warning", async () => {
    await choose(page, /Aadhaar/);
    await press(page, "Remove");
    await seeScreen(page, "Remove this document?");
    await page.getByText(/^Aadhaar · /).waitFor();
    await auditNew(page, "remove");
    expect(await readMain(page)).to.include("you will need the very same files");
    await press(page, "Remove");
    expect(await listed()).to.deep.equal(["Passport", "KYC credential"]);
  });

  it("exports, locks, refuses a wrong passphrase, and after an erasure restores all from the export", async () => {
    await press(page, "Back up");
    await auditNew(page, "backup");
    await type(page, "Passphrase", PASSPHRASE);
    await press(page, "Continue");
    await tabTo(page.getByRole("link", { name: "Download the export" }));
    const [download] = await Promise.all([page.waitForEvent("download"), page.keyboard.press("Enter")]);
    await tabTo(page.getByText("Show the recovery phrase"));
    await page.keyboard.press("Enter");
    expect((await readPhrase(page)).join(" ")).to.equal(PHRASE);
    await audit(page, "export");

    await press(page, "Lock");
    await unlock(page, "not the passphrase");
    expect(await readAlert()).to.include("passphrase is wrong");
    await press(page, "I forgot my passphrase");
    await auditNew(page, "erase");
    await press(page, "Erase the wallet");

    await press(page, "Restore from an export");
    await auditNew(page, "restore-export");
    await page.getByLabel("Exported file").setInputFiles(await download.path());
    await type(page, "Passphrase", PASSPHRASE);
    await press(page, "Restore");
    expect(await listed()).to.deep.equal(["Passport", "KYC credential"]);
  });
});
