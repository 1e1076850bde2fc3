import { expect } from "chai";
import { readFileSync } from "node:fs";
import type { BrowserContext, Page } from "playwright-core";
import { sha256, type Hex } from "viem";
import { bundleScripts, bundleWorker } from "../../scripts/web/bundle";
import { startPageServer, type PageServer } from "../../sdk/cli/dev/page-server";
import { contentSecurityPolicy } from "../../sdk/cli/web/wallet-site";
import { identityOf } from "../../sdk/documents/document";
import { commitmentOf } from "../../sdk/encoding/identity";
import { signerLeaf } from "../../sdk/encoding/signer";
import type { Registration } from "../../sdk/encoding/statement";
import { CIRCUITS } from "../../sdk/prover/circuits";
import { verifyProof } from "../../sdk/prover/groth16";
import { pinnedDevKey } from "../../sdk/prover/keys/dev-key";
import { manifestEntry } from "../../sdk/prover/keys/manifest";
import { TEST_ISSUER } from "../../sdk/testing/people";
import { useBrowser } from "../support/browser";
import { serveOnLoopback } from "../support/rpc";

declare const passroot: typeof import("../../sdk/holder/browser/prover");

describe("the browser's prover, under the wallet's content security policy", () => {
  const keyOf = (name: "disclose" | "registerKyc") => pinnedDevKey(name, CIRCUITS[name], manifestEntry(name));
  const job = {
    document: TEST_ISSUER.issue("kyc"),
    secretHash: 7n,
    signerPath: { root: signerLeaf(TEST_ISSUER.signer), index: 0, siblings: [] },
    date: "2026-06-01",
  };
  let context: BrowserContext, page: Page, site: PageServer, host: Awaited<ReturnType<typeof serveOnLoopback>>;
  let key: Buffer, served: Buffer | undefined, asked: string[];

  before(async function () {
    context = await (await useBrowser(this)).newContext();
    context.setDefaultTimeout(120_000);
    const { wasmFile, zkeyFile } = await keyOf("registerKyc");
    key = readFileSync(zkeyFile);
    host = await serveOnLoopback(({ url }, response) => {
      asked.push(url!);
      response.writeHead(served ? 200 : 404, { "access-control-allow-origin": "*" }).end(served);
    });
    const main = await bundleScripts({ entryPoints: { main: "sdk/holder/browser/prover.ts" }, globalName: "passroot" });
    const files = new Map([...main.files, ...(await bundleWorker()).files])
      .set("index.html", '<!doctype html><script src="main.js"></script>')
      .set("registerKyc.wasm", readFileSync(wasmFile));
    site = await startPageServer(0);
    const headers = { "content-security-policy": contentSecurityPolicy({ version: 1, networks: [] }) };
    site.open({ load: async () => files, headers });
    page = await context.newPage();
    await page.goto(site.url);
  });
  beforeEach(() => void ([served, asked] = [key, []]));
  after(async () => {
    await context?.close();
    site?.close();
    host?.close();
  });

  /** Gives the proof, or the code of the refusal. It aborts when it hears of the step `until`. */
  const prove = (folder: string, { keyHash = sha256(key) as Hex, until = "" } = {}) =>
    page.evaluate(
      ({ job, keysUrl, keyHash, until }): Promise<Registration | string> => {
        const stop = new AbortController();
        return passroot
          .createBrowserProver({ keysUrl })
          .proveRegistration(job, {
            keyHash,
            signal: stop.signal,
            onProgress(step) {
              if (step === until) stop.abort({ code: "aborted" });
            },
          })
          .catch((error) => error.code);
      },
      { job, keysUrl: `${host.url}/${folder}/`, keyHash, until },
    );
  const PROVING = { until: "Making the proof" };

  it("makes a proof that verifies, and asks the keys' host for the key alone", async () => {
    const registration = (await prove("first")) as Registration;
    expect(registration).to.include({ circuit: "registerKyc", documentType: "kyc" });
    expect(await verifyProof("registerKyc", registration.proof)).to.equal(true);
    expect(registration.proof.pubSignals[0]).to.equal(commitmentOf(identityOf(job.document), job.secretHash));
    expect(asked).to.deep.equal([`/first/${sha256(key).slice(2)}.zkey`]);
  });

  it("keeps that key, and ends its worker when it is aborted", async () => {
    const closed = page
      .waitForEvent("worker")
      .then((worker) => new Promise((resolve) => worker.once("close", resolve)));
    expect(await prove("first", PROVING)).to.equal("aborted");
    await closed;
    expect(asked).to.deep.equal([]);
  });

  it("downloads the key again when its copy is damaged", async () => {
    await page.evaluate(async () => {
      const cache = await caches.open("passroot-keys-v1");
      for (const slot of await cache.keys()) await cache.put(slot, new Response("damaged"));
    });
    expect(await prove("first", PROVING)).to.equal("aborted");
    expect(asked).to.have.lengthOf(1);
  });

  it("refuses a key that is missing, or that lacks the chain's hash", async () => {
    served = undefined;
    expect(await prove("bad")).to.equal("KEY_NOT_FOUND");
    served = key.subarray(0, -1);
    expect(await prove("bad")).to.equal("KEY_DAMAGED");
  });

  it("refuses another circuit's key", async () => {
    served = readFileSync((await keyOf("disclose")).zkeyFile);
    expect(await prove("other", { keyHash: sha256(served) })).to.equal("KEY_WRONG_CIRCUIT");
  });

  it("leaves the large circuits to a remote prover", async () => {
    const names = Object.keys(CIRCUITS);
    const able = await page.evaluate(
      (all) => all.filter(passroot.createBrowserProver({ keysUrl: "" }).canProve),
      names,
    );
    expect(able).to.deep.equal(["disclose", "registerKyc"]);
  });
});
