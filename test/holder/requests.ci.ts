import { expect } from "chai";
import { readFileSync } from "node:fs";
import type { BrowserContext, Frame, Page } from "playwright-core";
import { prepareZXingModule, readBarcodes } from "zxing-wasm/reader";
import { bundleForBrowser } from "../../scripts/package/browser";
import { bundleScripts } from "../../scripts/web/bundle";
import * as requests from "../../sdk/holder/requests";
import { PACKAGE_ROOT } from "../../sdk/package-root";
import { useBrowser } from "../support/browser";
import { serveOnLoopback } from "../support/rpc";
import { DECLINED, FOR_BACKEND, FOR_CONTRACT, SUCCESS } from "./requests-samples";

/** What each test page has. */
declare const passroot: typeof requests;
declare const state: {
  heard: { type: string }[];
  readies: number;
  stop: AbortController;
  outcome: Promise<requests.WalletOutcome | string>;
  asker?: requests.Asker;
};

const PAGE = `<!doctype html><body><script src="/requests.js"></script><script>
const state = { heard: [], readies: 0, stop: new AbortController() };
addEventListener("message", ({ data }) => state.heard.push(data));
</script>`;

describe("requests between pages, in Chromium", () => {
  const servers: Awaited<ReturnType<typeof serveOnLoopback>>[] = [];
  const posts: { url?: string; cookie?: string; referer?: string }[] = [];
  let context: BrowserContext, page: Page, dapp: string, wallet: string, stranger: string;

  before(async function () {
    context = await (await useBrowser(this)).newContext();
    context.setDefaultTimeout(120_000);
    const entryPoints = { requests: "sdk/holder/requests/index.ts" };
    const script = (await bundleScripts({ entryPoints, globalName: "passroot" })).files.get("requests.js");
    for (let i = 0; i < 3; i++) {
      const server = await serveOnLoopback(({ method, url, headers: { cookie, referer } }, response) => {
        if (url === "/requests.js") return response.end(script);
        if (method === "POST") posts.push({ url, cookie, referer });
        if (url === "/moved") return response.writeHead(307, { location: "/" }).end();
        if (url === "/no-popups")
          response.setHeader("content-security-policy", "sandbox allow-scripts allow-same-origin");
        response.writeHead(200, { "content-type": "text/html; charset=utf-8", "set-cookie": "session=1" }).end(PAGE);
      });
      servers.push(server);
    }
    [dapp, wallet, stranger] = servers.map(({ url }) => url);
    page = await context.newPage();
  });
  beforeEach(() => page.goto(dapp));
  afterEach(() => Promise.all(context.pages().map((other) => other === page || other.close())));
  after(async () => {
    await context?.close();
    for (const server of servers) server.close();
  });

  const ask = (inFrame: boolean) =>
    page.evaluate(
      ({ inFrame, ...parameters }) => {
        const container = inFrame ? document.body : undefined;
        state.outcome = passroot
          .askWallet({
            ...parameters,
            container,
            signal: state.stop.signal,
            onReady() {
              state.readies++;
            },
          })
          .catch((error) => error.code);
      },
      { inFrame, walletUrl: wallet, request: FOR_CONTRACT },
    );
  const outcome = () => page.evaluate(() => state.outcome);
  const hears = (frame: Frame | Page, type: string) =>
    frame.waitForFunction((type) => state.heard.some((message) => message.type === type), type, { polling: 20 });

  async function loaded(frame: Frame) {
    await frame.waitForFunction("typeof state === 'object'", undefined, { polling: 20 });
    return frame;
  }
  async function opened(kind: "popup" | "iframe", action: () => Promise<unknown>) {
    const event =
      kind === "popup"
        ? page.waitForEvent("popup").then((popup) => popup.mainFrame())
        : page.waitForEvent("frameattached");
    return loaded((await Promise.all([event, action()]))[0]);
  }
  const embed = (src: string) =>
    opened("iframe", () =>
      page.evaluate((src) => document.body.append(Object.assign(document.createElement("iframe"), { src })), src),
    );
  const listen = (frame: Frame) =>
    frame.evaluate(() => void passroot.connectToAsker({ timeoutMs: 1e6 }).then((asker) => (state.asker = asker)));
  const askerOf = (frame: Frame) => frame.evaluate(() => state.asker?.origin);

  async function connect(kind: "popup" | "iframe") {
    const frame = await opened(kind, () => ask(kind === "iframe"));
    await listen(frame);
    await hears(frame, "ask");
    return frame;
  }

  const message = (type: string, text: string) => ({ protocol: "passroot/1", id: FOR_CONTRACT.id, type, text });
  const RESULT = message("result", requests.encodeProofResult(SUCCESS));
  const toParent = (frame: Frame, data: object) => frame.evaluate((data) => parent.postMessage(data, "*"), data);

  for (const kind of ["popup", "iframe"] as const) {
    it(`passes ready, the result and the dismissal through ${kind === "popup" ? "a popup" : "an iframe"}`, async () => {
      const frame = await connect(kind);
      expect(await askerOf(frame)).to.equal(dapp);
      expect(await frame.evaluate(() => passroot.parseRequestLink(location.hash))).to.deep.equal(FOR_CONTRACT);
      await frame.evaluate((result) => state.asker!.sendResult(result), SUCCESS);
      expect(await outcome()).to.deep.equal({ type: "result", result: SUCCESS });

      // A wallet that is reloaded finds the page again.
      expect(await frame.evaluate(() => passroot.connectToAsker({ timeoutMs: 1e6 }).then(Boolean))).to.equal(true);
      expect(await page.evaluate(() => state.readies)).to.equal(1);
      const gone = kind === "popup" ? frame.page().waitForEvent("close") : page.waitForEvent("framedetached");
      await Promise.all([gone, frame.evaluate(() => void setTimeout(state.asker!.dismiss))]);
    });
  }

  it("tells of a popup that is closed", async () => {
    await (await connect("popup")).page().close();
    expect(await outcome()).to.deep.equal({ type: "dismiss", reason: "closed" });
  });

  it("tells of a popup that is blocked", async () => {
    await page.goto(`${dapp}/no-popups`);
    await ask(false);
    expect(await outcome()).to.deep.equal({ type: "dismiss", reason: "blocked" });
  });

  it("removes the wallet on the page's signal", async () => {
    await connect("iframe");
    await page.evaluate(() => state.stop.abort());
    expect(await outcome()).to.deep.equal({ type: "dismiss", reason: "aborted" });
    expect(await page.locator("iframe").count()).to.equal(0);
  });

  it("refuses a result that is for another request", async () => {
    const frame = await connect("iframe");
    await toParent(frame, message("result", requests.encodeProofResult({ ...DECLINED, id: "B".repeat(22) })));
    expect(await outcome()).to.equal("INVALID_RESULT");
  });

  it("takes no result from another window of the wallet's origin", async () => {
    const frame = await connect("iframe");
    await toParent(await embed(wallet), RESULT);
    await hears(page, "result");
    await frame.evaluate(() => void setTimeout(state.asker!.dismiss));
    expect(await outcome()).to.deep.equal({ type: "dismiss", reason: "dismissed" });
  });

  it("takes no result from the wallet's window once it shows another origin", async () => {
    const frame = await connect("iframe");
    await frame.goto(stranger);
    await toParent(frame, RESULT);
    await hears(page, "result");
    await page.evaluate(() => state.stop.abort());
    expect(await outcome()).to.deep.equal({ type: "dismiss", reason: "aborted" });
  });

  describe("the wallet", () => {
    const link = (origin: string) => `${requests.encodeRequestLink(wallet, FOR_CONTRACT)}&origin=${origin}`;
    const askFor = (request) => message("ask", requests.encodeRequestLink(wallet, request).split("=")[1]);
    const toWallet = (from: Frame | Page, data: object) =>
      from.evaluate((data) => top![0].postMessage(data, "*"), data);

    /** Whom the wallet takes for the asker, after `from` has sent an `ask`. */
    async function askerAfter(claimed: string, from: () => Promise<Frame | Page>, request = FOR_CONTRACT) {
      const frame = await embed(link(claimed));
      await listen(frame);
      await toWallet(await from(), askFor(request));
      await hears(frame, "ask");
      return askerOf(frame);
    }

    it("names the page that holds it and owns up to the request", async () => {
      expect(await askerAfter(dapp, async () => page)).to.equal(dapp);
    });

    it("does not believe a link that claims another origin, and tells that page nothing", async () => {
      expect(await askerAfter(stranger, async () => page)).to.equal(undefined);
      await toParent(page.frames()[1], { type: "last" });
      await hears(page, "last");
      expect(await page.evaluate(() => state.heard)).to.deep.equal([{ type: "last" }]);
    });

    it("does not listen to another window of the claimed origin", async () => {
      expect(await askerAfter(dapp, () => embed(dapp))).to.equal(undefined);
    });

    it("does not credit a page with a request that it did not ask", async () => {
      expect(await askerAfter(dapp, async () => page, { ...FOR_CONTRACT, reveal: ["name"] })).to.equal(undefined);
    });

    it("finds no asker for a plain link, for a claim of any origin, or when the page is silent", async () => {
      const find = (frame: Frame | Page, timeoutMs: number) =>
        frame.evaluate((timeoutMs) => passroot.connectToAsker({ timeoutMs }), timeoutMs);
      expect(await find(await embed(link("*")), 1e6)).to.equal(undefined);
      expect(await find(await embed(link(dapp)), 1)).to.equal(undefined);
      await page.goto(link(dapp));
      expect(await find(page, 1e6)).to.equal(undefined);
    });

    it("sends no result to its opener once that shows another origin", async () => {
      const frame = await connect("popup");
      await page.goto(stranger);
      await frame.evaluate((result) => {
        state.asker!.sendResult(result);
        opener.postMessage({ type: "last" }, "*");
      }, SUCCESS);
      await hears(page, "last");
      expect(await page.evaluate(() => state.heard)).to.deep.equal([{ type: "last" }]);
    });
  });

  it("calls a callback with no cookie and no referrer, and follows no redirect", async () => {
    const post = (path: string) =>
      page.evaluate(({ url, result }) => passroot.postProofResult(url, result).catch((error) => error.message), {
        url: `${dapp}${path}`,
        result: DECLINED,
      });
    expect(await page.evaluate(() => document.cookie)).to.equal("session=1");
    expect(await post("/done")).to.equal(undefined);
    expect(await post("/moved")).to.include("a redirect");
    expect(posts).to.deep.equal(["/done", "/moved"].map((url) => ({ url, cookie: undefined, referer: undefined })));
  });

  it("draws a QR code that a scanner reads, also of the longest link", async () => {
    const wasmBinary = new Uint8Array(readFileSync(require.resolve("zxing-wasm/reader/zxing_reader.wasm"))).buffer;
    prepareZXingModule({ overrides: { wasmBinary } });
    const long = { ...FOR_BACKEND, userData: `0x${"00".repeat(512)}`, endpoint: FOR_BACKEND.endpoint.padEnd(512, "a") };
    const longest = { ...long, policy: { issuer: { in: new Array(40).fill("FRA") } } } as typeof FOR_BACKEND;
    longest.id = longest.id.padEnd(longest.id.length + 2048 - JSON.stringify(longest).length, "A");
    expect(JSON.stringify(longest)).to.have.lengthOf(2048);

    for (const request of [FOR_CONTRACT, longest]) {
      const link = requests.encodeRequestLink("https://wallet.example/".padEnd(200, "a"), request);
      await page.setContent(`<div style="width: 700px">${requests.linkToQrSvg(link)}</div>`);
      const codes = await readBarcodes(new Uint8Array(await page.locator("svg").screenshot()), { formats: ["QRCode"] });
      expect(codes.map(({ text }) => text)).to.deep.equal([link]);
    }
  });
});

describe('import "passroot/holder/requests" in a browser', () => {
  it("is at most 14 kB gzipped, and brings no machine, parser or prover", () => {
    const { eagerBytes, lazyBytes, inputs } = bundleForBrowser("./sdk/holder/requests", PACKAGE_ROOT);
    expect(eagerBytes + lazyBytes).to.be.within(1, 14_000);
    expect(inputs.filter((file) => /xstate|zod|snarkjs|^sdk\/(documents|prover|client)/.test(file))).to.deep.equal([]);
  });
});
