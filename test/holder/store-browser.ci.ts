import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { expect } from "chai";
import { buildSync } from "esbuild";
import type { BrowserContext, Page } from "playwright-core";
import { readQrWasm } from "../../sdk/documents/saved-file";
import { SAMPLES_DIR } from "../../sdk/testing/recordings";
import { useBrowser } from "../support/browser";
import { BEHAVIOUR } from "./store-behaviour";
import type { page as storePage } from "./store-page";

type Calls = typeof storePage;

const call = <Name extends keyof Calls>(page: Page, name: Name, ...parameters: Parameters<Calls[Name]>) =>
  page.evaluate(`storePage.${name}(...${JSON.stringify(parameters)})`);

describe("in Chromium,", () => {
  let server: Server | undefined;
  let context: BrowserContext | undefined;
  let origin: string;
  let inputs: string[];
  let [first, second]: Page[] = [];
  const requested: string[] = [];

  async function newTab() {
    const page = await context!.newPage();
    await page.goto(origin);
    return page;
  }

  before(async function () {
    const browser = await useBrowser(this);
    const entryPoints = [path.join(__dirname, "store-page.ts")];
    const { outputFiles, metafile } = buildSync({ entryPoints, bundle: true, write: false, metafile: true });
    inputs = Object.keys(metafile.inputs);
    const served: Record<string, string | Uint8Array> = {
      "/": '<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script src="page.js"></script>',
      "/page.js": outputFiles[0].contents,
      "/reader.wasm": await readQrWasm(),
    };
    server = createServer(({ url = "" }, response) => {
      const sample = path.join(SAMPLES_DIR, url);
      const body = served[url] ?? (existsSync(sample) ? readFileSync(sample) : undefined);
      response.writeHead(body ? 200 : 404, url === "/" ? { "content-type": "text/html" } : {}).end(body);
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    context = await browser.newContext();
    context.on("request", (request) => requested.push(request.url()));
    [first, second] = [await newTab(), await newTab()];
  });

  after(async () => {
    await context?.close();
    server?.close();
  });

  describe("a wallet in IndexedDB", () => {
    for (const name of Object.keys(BEHAVIOUR)) it(name, () => call(first, "behave", name));

    it("follows a plain model", () => call(first, "followModel"));

    it("of version 1 opens", async () => {
      await call(first, "storeByHand", "old", 1);
      expect(await call(second, "note", "old")).to.equal("a note");
    });

    it("of a newer version is left as it is", async () => {
      await call(first, "storeByHand", "new", 2);
      await call(second, "expectTooNew", "new");
    });

    it("is as before when the browser aborts a write", async () => {
      await call(first, "create", "aborted");
      expect(await call(first, "abortWrite", "aborted")).to.equal("The browser's IndexedDB failed (AbortError).");
      expect(await call(second, "note", "aborted")).to.equal("a note");
    });

    it("is as before when its tab is closed in the middle of a write", async () => {
      const doomed = await newTab();
      await call(doomed, "create", "closed");
      await call(doomed, "stallWrite", "closed");
      await doomed.close();
      expect(await call(second, "note", "closed")).to.equal("a note");
    });
  });

  for (const name of ["IndexedDB", "host's keychain"]) {
    it(`two tabs lose no update in one ${name}`, async () => {
      await call(first, "create", name);
      await Promise.all([first, second].map((tab) => call(tab, "count", name, 20)));
      expect(await call(second, "note", name)).to.equal("40");
    });
  }

  describe("readDocumentFiles", () => {
    const uidai = "aadhaar/test-uidai.pem";
    const wasmRequests = () => requested.filter((url) => url.endsWith(".wasm"));

    it("needs no polyfill", () => {
      expect(inputs).to.include("sdk/documents/eddsa.ts");
      expect(inputs.filter((file) => /node_modules\/(buffer|process|events|util)\//.test(file))).to.deep.equal([]);
    });

    it("reads each kind, and fetches the QR reader only for a picture, from where it is told", async () => {
      const read = (...names: string[]) => call(first, "read", names, "reader.wasm");
      expect(await read("passport/EF.SOD", "passport/EF.DG1")).to.equal("SPECIMEN");
      expect(await read("kyc/credential.json")).to.equal("SPECIMEN EXAMPLE");
      expect(await read("aadhaar/qr.txt", uidai)).to.equal("NAMOONA");
      expect(wasmRequests()).to.deep.equal([]);
      expect(await read("aadhaar/qr.png", uidai)).to.equal("NAMOONA");
      expect(wasmRequests()).to.deep.equal([`${origin}/reader.wasm`]);
    });

    it("says so when the QR reader is not there", async () => {
      expect(await call(first, "read", ["aadhaar/qr.png", uidai], "absent")).to.equal("QR_READER_MISSING");
    });
  });
});
