import { expect } from "chai";
import type { Page } from "playwright-core";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { useBrowser } from "../support/browser";
import { useDev } from "../support/dev";
import { addTestPerson, choose, confirmRequest, onboard, press, seeScreen, unlock } from "../support/wallet";
import { audit, auditNew, openDevice, readMain, type Device } from "./audit";
import { linkTo, openPage } from "./links";

// One person on one device: each case goes on with the wallet that the last one left.
describe("a dApp's request, in Chromium and by keyboard alone", function () {
  this.timeout(600_000);
  let dev: DevConfig;
  let device: Device;
  let dapp: Page;

  before(async function () {
    device = await openDevice(await useBrowser(this));
    dev = await useDev();
    dapp = await device.context.newPage();
    await dapp.addInitScript(`heard = []; addEventListener("message", ({ data }) => heard.push(data.type))`);
  });
  afterEach(() => expect(device.takeFaults()).to.deep.equal([]));
  after(() => device?.context.close());

  /** The kinds of message that the dApp has had from the wallet. */
  const heard = async () =>
    [...new Set(await dapp.evaluate<string[]>("heard"))].map((type) => type.replace(/.*\W/, ""));

  async function openPopup(): Promise<Page> {
    const [popup] = await Promise.all([dapp.waitForEvent("popup"), press(dapp, "Verify with passroot")]);
    return popup;
  }

  const openLink = (fields: object) => openPage(device, linkTo(dev, fields));

  it("goes from the dApp's button through a new wallet, two live proofs and the transaction to Verified", async () => {
    await dapp.goto(dev.dappUrl);
    await dapp.getByRole("img", { name: /QR code/ }).waitFor();
    await audit(dapp, "dapp");
    const wallet = await openPopup();
    const onScreen = (name: string) => auditNew(wallet, name);
    const { origin } = new URL(dev.dappUrl);

    await wallet.getByText(`A request from ${origin} is waiting.`).waitFor();
    await onScreen("welcome");
    await onboard(wallet, onScreen);
    await wallet.reload();
    await onScreen("unlock");
    await unlock(wallet);
    await addTestPerson(wallet, "Adult", onScreen);

    await seeScreen(wallet, "Review this request");
    await wallet.getByRole("button", { name: "Confirm", disabled: false }).waitFor();
    await onScreen("review");
    expect(await readMain(wallet))
      .to.include(`The Night Market Name not verified Website ${origin}`)
      .and.include("You are at least 18 years old. You are not on the sanctions list.")
      .and.include("public for good")
      .and.include("Test person")
      .and.include("the document does not leave this device");
    expect(await wallet.getByRole("contentinfo").innerText()).to.include("attestation are stand-ins");
    expect(await heard()).to.deep.equal(["ready"]);

    await confirmRequest(wallet, onScreen);
    await onScreen("sent");
    await Promise.all([wallet.waitForEvent("close"), press(wallet, "Done")]);
    await seeScreen(dapp, "Verified");
    await auditNew(dapp, "dapp-verified");
  });

  it("names the rule that a minor fails, and tells the dApp only of a decline, once they close it", async () => {
    await dapp.reload();
    const wallet = await openPopup();
    await unlock(wallet);
    await press(wallet, "Change the document");
    await press(wallet, "Add a document");
    await addTestPerson(wallet, "Minor");

    await seeScreen(wallet, "Your document does not meet a rule");
    await auditNew(wallet, "refusal");
    expect(await readMain(wallet))
      .to.include("minAge rule")
      .and.include("You are at least 18 years old.")
      .and.not.include("sanctions");
    expect(await heard()).to.deep.equal(["ready"]);

    await press(wallet, "Close");
    await dapp.getByRole("status").getByText("Not verified: the request was declined.").waitFor();
    await audit(dapp, "dapp-declined");
  });

  it("tells the dApp of a request that is dismissed before the wallet is unlocked", async () => {
    await press(await openPopup(), "Dismiss");
    await dapp.getByText("Not verified: the wallet was closed with no answer.").waitFor();
  });

  it("shows markup in a name as text, beside the real host and the very values that it asks for", async () => {
    const appName = `<img src=x onerror="alert(1)"><b>Your bank</b>`;
    const endpoint = new URL("/verify", dev.dappUrl);
    const wallet = await openLink({
      appName,
      endpoint: endpoint.href,
      policy: { minAge: 18 },
      reveal: ["nationality", "name"],
    });
    await unlock(wallet);
    await press(wallet, "Use another document");
    await seeScreen(wallet, "Choose a document");
    await auditNew(wallet, "choose-document");
    await choose(wallet, /^ADULT/);
    await press(wallet, "Use this document");

    await seeScreen(wallet, "Review this request");
    await auditNew(wallet, "review-markup");
    expect(await wallet.locator("main :is(img, b)").count()).to.equal(0);
    expect(await readMain(wallet))
      .to.include(`${appName} Name not verified Website Unknown: this came as a link Server ${endpoint.host}`)
      .and.include("Nationality France (FRA) Name ADULT SPECIMEN")
      .and.include("Your issuing country, document number, date of birth, expiry date and sex,")
      .and.include("registered already");

    await press(wallet, "Decline");
    await seeScreen(wallet, "Your documents");
    expect(wallet.url()).to.equal(dev.walletUrl);
    await wallet.close();
  });

  it("refuses a request for a chain that it does not know", async () => {
    const wallet = await openLink({ consumer: dev.consumer, chainId: 1 });
    await wallet.getByText("It is for chain 1, which this wallet does not know.").waitFor();
    await auditNew(wallet, "bad-request");
    await wallet.close();
  });
});
