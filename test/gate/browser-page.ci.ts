import { readFileSync } from "node:fs";
import { getRequestListener } from "@hono/node-server";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { expect } from "chai";
import { Hono } from "hono";
import type { Browser, Page } from "playwright-core";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import { EU_COUNTRIES, GateError, self, type Provider } from "../../sdk/gate";
import { x511 } from "../../sdk/gate/hono";
import { useBrowser } from "../support/browser";
import { press, tabTo } from "../support/wallet";
import { audit, openDevice, type Device } from "../web/audit";

describe("the gate's page, in Chromium", function () {
  this.timeout(300_000);
  const MARKUP = `"><img src=x onerror=alert(1)></script>`;
  let browser: Browser, device: Device, page: Page, server: Server, domain: string;
  let [isDown, isBusy] = [false, true];

  /** Gives a link on request, as zkpassport() does. It takes no proof. */
  const onRequest: Provider = {
    name: "other",
    start: () => ({
      terms: "",
      offer: () => ({ label: "Other app", note: MARKUP }),
      begin: ({ id }) =>
        isBusy
          ? Promise.reject(new GateError("TOO_MANY_REQUESTS", MARKUP))
          : Promise.resolve(`https://other.example/${id}`),
    }),
  };

  before(async function () {
    browser = await useBrowser(this);
    device = await openDevice(browser);
    const app = new Hono().use(async (c, next) => (isDown ? c.text("", 502) : next()));
    server = createServer(getRequestListener(app.fetch, { overrideGlobalObjects: false }));
    await once(server.listen(0, "127.0.0.1"), "listening");
    domain = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    const disclosures = { minAge: 18, nationality: { included: EU_COUNTRIES }, sanctions: true };
    const providers = [self({ scope: "shop", appName: MARKUP }), onRequest];
    const { verify, verified } = x511({ domain, basePath: "/x511", dev: true, disclosures, providers });
    app.use(verify).get("/adults", verified, (c) => c.text("Welcome"));
    page = await device.context.newPage();
    await page.clock.install();
  });
  // Chromium reports each status that is an error, such as the page's own.
  afterEach(() =>
    expect(device.takeFaults().filter((fault) => !fault.startsWith("Failed to load resource"))).to.eql([]),
  );
  after(async () => {
    await device?.context.close();
    server?.close().closeAllConnections();
  });

  const seeStatus = (text: string) => page.getByRole("status").getByText(text).waitFor();
  const linkTo = (label: string) => page.getByRole("link", { name: `Open the ${label}` });

  async function scan(label: string): Promise<string> {
    const wasmBinary = new Uint8Array(readFileSync(require.resolve("zxing-wasm/reader/zxing_reader.wasm"))).buffer;
    prepareZXingModule({ overrides: { wasmBinary } });
    const picture = await page.getByRole("img", { name: `QR code that opens the ${label}` }).screenshot();
    return (await readBarcodes(picture, { formats: ["QRCode"] }))[0]?.text;
  }

  it("says what is asked, under a policy that allows nothing but its own script and style", async () => {
    const response = await page.goto(`${domain}/adults`);
    expect(response.status()).to.equal(511);
    expect(response.headers()["content-security-policy"])
      .to.match(/^default-src 'none'; script-src 'sha256-[^ ]+'; style-src 'sha256-[^ ]+'; img-src data:;/)
      .and.include("frame-ancestors 'none'");
    await seeStatus("Waiting for your proof");
    expect(await page.getByRole("listitem").allInnerTexts())
      .to.have.length(4)
      .and.include("You are at least 18 years old.");
    await page.getByText("This app also shows the site your nationality.").waitFor();
    await audit(page, "gate-apps");
  });

  it("draws a QR code that a scanner reads as the link", async () => {
    expect(await scan("Self app")).to.equal(await linkTo("Self app").getAttribute("href"));
  });

  it("gets a link on request by keyboard, and shows markup from a provider as text", async () => {
    await tabTo(page.locator("summary", { hasText: "Other app" }));
    await page.keyboard.press("Enter");
    await press(page, "Get a code");
    await page.getByRole("alert").getByText(MARKUP).waitFor();
    expect(await page.getByText(MARKUP, { exact: true }).count()).to.equal(2);
    isBusy = false;
    await press(page, "Get a new code");
    await linkTo("Other app").waitFor();
    expect(await scan("Other app")).to.match(/^https:\/\/other\.example\/[\da-f-]{36}$/);
    expect(await linkTo("Self app").count()).to.equal(0);
    await audit(page, "gate-on-request");
  });

  it("says when the server is lost, and connects again", async () => {
    isDown = true;
    const refused = page.waitForResponse((response) => response.status() === 502);
    server.closeAllConnections();
    await refused;
    await seeStatus("Reconnecting");
    isDown = false;
    await seeStatus("Waiting for your proof");
  });

  it("takes the codes away when the challenge expires, and starts again with a new one", async () => {
    const before = await page.locator("main").getAttribute("data-token");
    await page.clock.fastForward("10:01");
    await seeStatus("This request has expired.");
    expect(await page.getByRole("img").count()).to.equal(0);
    await audit(page, "gate-expired");
    await press(page, "Start again");
    await seeStatus("Waiting for your proof");
    expect(await page.locator("main").getAttribute("data-token")).not.to.equal(before);
  });

  it("says that it needs JavaScript, and offers no link that could not be claimed", async () => {
    const plain = await browser.newPage({ javaScriptEnabled: false });
    await plain.goto(`${domain}/adults`);
    expect(await plain.locator("main").innerText())
      .to.include("needs JavaScript")
      .and.include("18 years")
      .and.not.include("Open the");
    await plain.close();
  });
});
