import { expect } from "chai";
import path from "node:path";
import type { Page } from "playwright-core";
import type { DevConfig } from "../../sdk/cli/dev/config";
import { useBrowser } from "../support/browser";
import { ROOT } from "../support/cli";
import { useDev } from "../support/dev";
import { addTestPerson, confirmRequest, onboard, press, seeScreen, unlock } from "../support/wallet";
import { auditNew, openDevice, readMain, type Device } from "./audit";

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
});
