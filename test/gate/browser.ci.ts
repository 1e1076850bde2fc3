import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { node } from "@elysiajs/node";
import { expect } from "chai";
import { Elysia } from "elysia";
import type { Page } from "playwright-core";
import { passroot, x511 } from "../../sdk/gate/elysia";
import { parseRequestLink, type BackendProofRequest } from "../../sdk/holder/requests";
import { useBrowser } from "../support/browser";
import { ROOT } from "../support/cli";
import { useDev } from "../support/dev";
import { serveOnLoopback } from "../support/rpc";
import { addTestPerson, confirmRequest, onboard, press, seeScreen, tabTo, unlock } from "../support/wallet";
import { audit, openDevice, type Device } from "../web/audit";

async function freePort(): Promise<string> {
  const { url, close } = await serveOnLoopback(() => undefined);
  close();
  return new URL(url).port;
}

// One visitor on one device: each case goes on with the wallet that the last one left.
describe("a gate on `passroot dev`, in Chromium with the web wallet's proofs", function () {
  this.timeout(900_000);
  const sites = { Hono: "", Elysia: "" };
  let visitor: Device, onlooker: Device, example: ChildProcess, stopElysia: () => unknown;

  before(async function () {
    const browser = await useBrowser(this);
    [visitor, onlooker] = [await openDevice(browser), await openDevice(browser)];
    const { rpcUrl } = await useDev();

    const env = {
      ...process.env,
      PORT: await freePort(),
      RPC_URL: rpcUrl,
      TSX_TSCONFIG_PATH: "examples/gate/tsconfig.json",
    };
    example = spawn(process.execPath, ["--import", "tsx", "examples/gate/server.ts"], {
      cwd: ROOT,
      env,
      stdio: ["ignore", "pipe", "inherit"],
    });
    const [said] = await Promise.race([once(example.stdout, "data"), once(example, "exit")]);
    sites.Hono = /^Open (\S+)/.exec(String(said))[1];

    const port = await freePort();
    const { gated } = x511({
      domain: `http://127.0.0.1:${port}`,
      basePath: "/shop/gate",
      dev: true,
      disclosures: { minAge: 18 },
      providers: [passroot({ scope: "shop", appName: "The Shop", rpcUrl })],
    });
    const app = new Elysia({ adapter: node() })
      .get("/favicon.ico", () => new Response(null, { status: 204 }))
      .use(gated)
      .get("/shop/adults", ({ x511 }) => `Welcome, ${x511.uniqueId}.`);
    const server = await new Promise<{ stop: (force: boolean) => unknown }>((resolve) =>
      app.listen({ hostname: "127.0.0.1", port }, resolve),
    );
    stopElysia = () => server.stop(true);
    sites.Elysia = `http://127.0.0.1:${port}/shop/adults`;
  });
  afterEach(() => expect(visitor.takeFaults().filter((fault) => !fault.includes("status of 511"))).to.deep.equal([]));
  after(async () => {
    await Promise.all([visitor, onlooker].map((device) => device?.context.close()));
    example?.kill();
    await stopElysia?.();
  });

  async function meetGate({ context }: Device, url: string): Promise<Page> {
    const page = await context.newPage();
    expect((await page.goto(url)).status()).to.equal(511);
    await page.getByRole("status").getByText("Waiting for your proof").waitFor();
    return page;
  }

  async function openWallet(page: Page): Promise<Page> {
    await tabTo(page.getByRole("link", { name: "Open the passroot wallet" }));
    const [wallet] = await Promise.all([page.context().waitForEvent("page"), page.keyboard.press("Enter")]);
    return wallet;
  }

  const seeContent = (page: Page) => page.getByText(/^Welcome, [\da-f]{64}\.$/).waitFor();

  it("takes a visitor from the example's 511 to its content, and not another browser that saw the QR code", async () => {
    const [page, theirs] = [await meetGate(visitor, sites.Hono), await meetGate(onlooker, sites.Hono)];
    await audit(page, "gate");
    const seen = parseRequestLink(await page.getByRole("link").getAttribute("href")) as BackendProofRequest;

    // The visitor's claim is held back, so that the onlooker comes first to a challenge that has its proof.
    const held = new Promise<() => Promise<void>>(
      (resolve) => void page.route(/\/claim/, (route) => resolve(() => route.continue())),
    );
    const wallet = await openWallet(page);
    await onboard(wallet);
    await addTestPerson(wallet, "Adult");
    await confirmRequest(wallet);
    const release = await held;

    const digits = seen.id.replaceAll("-", "");
    const guesses = [seen.id, digits.padEnd(48, "0"), digits.padStart(48, "0")];
    const statuses = await theirs.locator("main").evaluate(
      ({ dataset }, tokens) =>
        Promise.all(
          [...tokens, dataset.token].map((token) =>
            fetch(dataset.claim, {
              method: "POST",
              headers: { "content-type": "application/json" },
              body: JSON.stringify({ token }),
            }).then(({ status }) => status),
          ),
        ),
      guesses,
    );
    expect(statuses).to.deep.equal([400, 409, 409, 409]);
    expect((await theirs.reload()).status()).to.equal(511);

    await release();
    await seeContent(page);
    const again = await page.reload();
    expect(again.headers()).to.include({ "cache-control": "no-store" }).and.have.property("x-verification-id");
    await Promise.all([wallet, page, theirs].map((tab) => tab.close()));
  });

  it("does the same on Elysia, where a proof admits one request", async () => {
    const page = await meetGate(visitor, sites.Elysia);
    const wallet = await openWallet(page);
    await unlock(wallet);
    await confirmRequest(wallet);
    await seeContent(page);
    expect((await page.reload()).status()).to.equal(511);
    await Promise.all([wallet, page].map((tab) => tab.close()));
  });

  for (const name of ["Hono", "Elysia"] as const) {
    it(`keeps a minor out on ${name}`, async () => {
      await visitor.context.clearCookies();
      const page = await meetGate(visitor, sites[name]);
      const wallet = await openWallet(page);
      await unlock(wallet);
      if (name === "Hono") {
        await press(wallet, "Change the document");
        await press(wallet, "Add a document");
        await addTestPerson(wallet, "Minor");
      }
      await seeScreen(wallet, "Your document does not meet a rule");
      await wallet.getByText("You are at least 18 years old.").waitFor();
      expect(await page.getByRole("status").innerText()).to.include("Waiting for your proof");
      expect((await page.reload()).status()).to.equal(511);
      await Promise.all([wallet, page].map((tab) => tab.close()));
    });
  }
});
