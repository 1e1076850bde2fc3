import { expect } from "chai";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import type { Frame, Page } from "playwright-core";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { useBrowser } from "../support/browser";
import { ROOT } from "../support/cli";
import { useDev } from "../support/dev";
import { addTestPerson, confirmRequest, onboard, press, seeScreen, tabTo, unlock } from "../support/wallet";
import { auditNew, openDevice, readMain, type Device } from "./audit";
import { linkTo, openPage } from "./links";

/** An EIP-1193 wallet that passes its calls to the chain, which signs for `account`. */
const injectedWallet = (rpcUrl: string, account: string) => `
  calls = [];
  ethereum = {
    async request({ method, params }) {
      calls.push(method);
      if (method === "eth_requestAccounts") return ["${account}"];
      const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
      const { result, error } = await (await fetch("${rpcUrl}", { method: "POST", body })).json();
      if (error) throw error;
      return result;
    },
  };`;

// Each case goes on with the wallet that the last one left.
describe("the other routes through the wallet and the dApp, in Chromium", function () {
  this.timeout(900_000);
  let dev: DevConfig;
  let device: Device;
  let home: Page;

  before(async function () {
    device = await openDevice(await useBrowser(this));
    dev = await useDev();
    home = await device.context.newPage();
    await home.goto(dev.walletUrl);
    await onboard(home);
  });
  afterEach(() => expect(device.takeFaults()).to.deep.equal([]));
  after(() => device?.context.close());

  it("says that a passport goes whole to a remote prover, whose attestation is a stand-in", async () => {
    await press(home, "Add a document");
    await press(home, /^Passport/);
    const files = ["EF.DG1", "EF.SOD"].map((name) => path.join(ROOT, "samples/passport", name));
    await home.getByLabel("Chip files").setInputFiles(files);
    await press(home, "Add");
    await press(home, "Register now");
    await seeScreen(home, "Register this document");
    await auditNew(home, "review-remote");
    expect(await readMain(home))
      .to.include(`The whole document goes to a remote prover at ${new URL(dev.proverUrl).host}`)
      .and.include("attestation is a stand-in");
    await press(home, "Decline");
  });

  it("registers a document before anyone asks", async () => {
    await press(home, "Add a document");
    await addTestPerson(home, "Adult");
    await press(home, "Register now");
    await press(home, "Confirm");
    await home.getByRole("heading", { name: "Registered" }).waitFor({ timeout: 0 });
    await auditNew(home, "registered");
  });

  it("answers the dApp's link through the relay, and the dApp learns of it from the chain", async () => {
    const dapp = await device.context.newPage();
    await dapp.goto(dev.dappUrl);
    const [wallet] = await Promise.all([device.context.waitForEvent("page"), dapp.getByRole("link").click()]);
    await unlock(wallet);
    await confirmRequest(wallet);
    expect(await readMain(wallet)).to.include("The contract has accepted it.");
    await seeScreen(dapp, "Verified");
  });

  it("sends the transaction from an injected wallet's account", async () => {
    const dapp = await device.context.newPage();
    await dapp.addInitScript(injectedWallet(dev.rpcUrl, dev.accounts[2]));
    await dapp.goto(dev.dappUrl);
    await press(dapp, "Connect your account");
    const [wallet] = await Promise.all([dapp.waitForEvent("popup"), press(dapp, "Verify with passroot")]);
    await unlock(wallet);
    await confirmRequest(wallet);
    await seeScreen(dapp, "Verified");
    expect((await readMain(dapp)).toLowerCase()).to.include(dev.accounts[2].toLowerCase());
    expect(await dapp.evaluate("calls")).to.include("eth_sendTransaction");
  });

  it("says that it is reconnecting while the node is away, goes on by itself, and can be cancelled", async () => {
    const wallet = await openPage(device, linkTo(dev, { consumer: dev.consumer }));
    const isNode = (url: URL) => url.href === new URL(dev.rpcUrl).href;
    await wallet.route(isNode, (route) => route.abort());
    await unlock(wallet);
    await wallet.getByRole("status").getByText("Reconnecting…").waitFor();
    await auditNew(wallet, "reconnecting");
    await wallet.unroute(isNode);

    await press(wallet, "Confirm");
    await seeScreen(wallet, "Proving");
    await press(wallet, "Cancel");
    await seeScreen(wallet, "Cancelled");
    expect(await readMain(wallet)).to.include("No proof was sent");
    await auditNew(wallet, "cancelled");
    await wallet.close();
    expect([...new Set(device.takeFaults())]).to.deep.equal(["Failed to load resource: net::ERR_FAILED"]);
  });

  describe("in a frame", () => {
    const site = createServer((_, response) =>
      response.setHeader("content-type", "text/html").end(`<link rel="icon" href="data:,">
        <iframe src="${linkTo(dev, { consumer: dev.consumer })}" width="340" height="700"></iframe>
        <div></div>`),
    );
    let page: Page;

    before(() => once(site.listen(0, "127.0.0.1"), "listening"));
    beforeEach(async () => (page = await device.context.newPage()));
    afterEach(() => page.close());
    after(() => site.close().closeAllConnections());

    async function review(): Promise<Frame> {
      await page.goto(`http://127.0.0.1:${(site.address() as AddressInfo).port}`);
      const [, wallet] = page.frames();
      await unlock(wallet);
      await seeScreen(wallet, "Review this request");
      return wallet;
    }

    it("turns Confirm off while the page covers, fades or crops the wallet", async () => {
      const wallet = await review();
      const confirm = wallet.getByRole("button", { name: "Confirm" });
      const isOn = () => wallet.getByRole("button", { name: "Confirm", disabled: false }).waitFor();
      const tricks = [
        ["div", "position: fixed; top: 0; width: 200px; height: 200px; background: red"],
        ["iframe", "opacity: 0.1"],
        ["iframe", "height: 100px"],
      ];
      for (const [selector, style] of tricks) {
        await isOn();
        await page.locator(selector).evaluate((element, text) => element.setAttribute("style", text), style);
        await wallet.getByText("covers or crops it").waitFor();
        await tabTo(confirm);
        await page.keyboard.press("Enter");
        await page.locator(selector).evaluate((element) => element.removeAttribute("style"));
      }
      // The review is still there, so none of those presses counted.
      await isOn();
    });

    it("asks in the browser's own dialog where the browser cannot tell what covers a frame", async () => {
      await page.addInitScript("delete IntersectionObserverEntry.prototype.isVisible");
      const wallet = await review();
      const asked = page.waitForEvent("dialog").then((dialog) => dialog.dismiss().then(() => dialog.message()));
      await press(wallet, "Confirm");
      expect(await asked)
        .to.include(dev.consumer)
        .and.include("You are at least 18 years old.");
      await press(wallet, "Decline");
      await seeScreen(wallet, "Your documents");
    });
  });
});
