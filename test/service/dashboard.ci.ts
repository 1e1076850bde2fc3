// One owner's story in Chromium, against the real service. Each step builds on the one before it.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect } from "chai";
import type { CDPSession, Page } from "playwright-core";
import type { SigilumIdentity } from "../../sdk/agents/sigilum/identity";
import { signHttpRequest } from "../../sdk/agents/sigilum/sign";
import { loadPage } from "../../sdk/cli/web/pages";
import { addDashboard } from "../../sdk/service/dashboard";
import { useBrowser } from "../support/browser";
import { runGateway } from "../support/gateway";
import { serveOnLoopback } from "../support/rpc";
import { audit, auditNew, openDevice, readMain, type Device } from "../web/audit";
import { expectRefusal, startService, succeeded, type World } from "./support";

const MARKUP = `<img src=x onerror="document.title='owned'">`;
const POLICY = "policies: { anonymous: { rate_limit: 100/minute, approval_required: true } }";
const CACHE_MS = 1000;
const AUTHENTICATOR = {
  protocol: "ctap2",
  hasResidentKey: true,
  hasUserVerification: true,
  isUserVerified: true,
} as const;

describe("the owner's dashboard, in Chromium", function () {
  this.timeout(600_000);
  this.bail(true);
  let world: World, device: Device, page: Page, cdp: CDPSession;
  let agent: SigilumIdentity, orders: ReturnType<World["serviceWith"]>, builtIn: string;
  let gateway: Awaited<ReturnType<typeof runGateway>>, upstream: Awaited<ReturnType<typeof serveOnLoopback>>;

  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const dialog = () => page.getByRole("dialog");
  const heading = (name: string) => page.getByRole("heading", { name, exact: true }).waitFor();
  const told = (text: string) => page.getByRole("status").getByText(text).waitFor();
  const row = (text: string) => page.getByRole("listitem").filter({ hasText: text });
  const focused = () => page.locator(":focus").innerText();

  async function visit(tab: string) {
    await page.getByRole("navigation").getByRole("link", { name: tab }).click();
    await heading(tab);
  }
  async function fill(fields: Record<string, string>) {
    for (const [label, value] of Object.entries(fields)) await page.getByLabel(label, { exact: true }).fill(value);
  }
  async function confirm(action: string, result?: string) {
    await dialog().getByRole("button", { name: action, exact: true }).click();
    if (result) await told(result);
  }
  const plugIn = async (transport: "internal" | "usb") =>
    (await cdp.send("WebAuthn.addVirtualAuthenticator", { options: { ...AUTHENTICATOR, transport } })).authenticatorId;
  const tokenInBrowser = async () =>
    (await device.context.cookies()).find(({ name }) => name === "sigilum_token")?.value;
  /** Spares the wait for the next poll. */
  const returnToTab = () => page.evaluate(`document.dispatchEvent(new Event("visibilitychange"))`);

  async function startGateway(key: string) {
    upstream = await serveOnLoopback(({ headers }, response) => response.end(headers["x-passroot-trust"]));
    const folder = mkdtempSync(path.join(tmpdir(), "policy-"));
    const file = path.join(folder, "policy.yaml");
    writeFileSync(file, POLICY);
    const approvals = ["--approvals", world.url, "--service", "orders", "--namespace", "acme"];
    const flags = ["--policy", file, "--no-watch", "--upstream", upstream.url, "--cache-seconds", `${CACHE_MS / 1000}`];
    gateway = await runGateway([...flags, ...approvals], { SIGILUM_API_KEY: key }).finally(() =>
      rmSync(folder, { recursive: true }),
    );
  }
  /** What the agent gets once the gateway's last answer is too old. */
  async function throughGateway() {
    await sleep(CACHE_MS);
    const request = signHttpRequest(agent, { url: `${gateway.url}/orders` });
    const response = await fetch(request.url, request);
    return [response.status, response.headers.get("x-sigilum-code") ?? (await response.text())];
  }

  before(async function () {
    device = await openDevice(await useBrowser(this));
    world = await startService({
      allowPrivateWebhooks: true,
      // This owner clicks faster than any person.
      limits: { ownerPerMinute: 1_000 },
      extend: (app) => addDashboard(app, () => loadPage("dashboard")),
    });
    page = await device.context.newPage();
    cdp = await device.context.newCDPSession(page);
    await cdp.send("WebAuthn.enable");
    builtIn = await plugIn("internal");
  });
  after(async () => {
    await device?.context.close();
    await gateway?.stop();
    upstream?.close();
    await world?.stop();
  });
  afterEach(() => {
    // Chromium logs each refusal of the API.
    expect(device.takeFaults().filter((fault) => !/status of (400|401|403|409|429) /.test(fault))).to.deep.equal([]);
  });

  it("leads to its public origin, and allows no inline code, no markup from text and no frame", async () => {
    const response = await page.goto(world.url.replace("localhost", "127.0.0.1"));
    expect(page.url()).to.equal(`${world.url}/dashboard/`);
    const policy = response!.headers()["content-security-policy"];
    expect(policy).to.contain("default-src 'none'").and.contain("frame-ancestors 'none'").and.not.contain("unsafe");
    await auditNew(page, "dashboard-welcome");
    expect(await page.evaluate(`try { document.body.innerHTML = "<b>" } catch (error) { error.name }`)).to.equal(
      "TypeError",
    );
    await page.reload();
    expect(device.takeFaults().join()).to.contain("Trusted");
    expectRefusal(await world.send("GET", "/dashboard/..%2F..%2Fpackage.json"), 404, "NOT_FOUND");
  });

  it("signs an owner up with a passkey, once the namespace is a free one", async () => {
    await world.owner("taken");
    await button("Create a namespace").click();
    await fill({ Namespace: "taken", Email: "ada@example.com" });
    await button("Create a passkey").click();
    await page.getByRole("alert").getByText("The namespace taken is taken.").waitFor();
    expect(await readMain(page)).to.contain("It is not verified");
    await audit(page, "dashboard-signup");

    await fill({ Namespace: " Acme " });
    await page.keyboard.press("Enter");
    await page.getByText("Nothing is waiting.").waitFor();
    expect((await cdp.send("WebAuthn.getCredentials", { authenticatorId: builtIn })).credentials).to.have.length(1);
    expect(await tokenInBrowser()).to.be.a("string");
    await page.reload();
    await heading("Requests");
    agent = world.agent("acme");
  });

  it("registers a service, and shows its key once", async () => {
    await visit("Services");
    await button("New service").click();
    await fill({
      Slug: "orders",
      Name: "Orders",
      Domain: "orders.example",
      "Description (optional)": "The shop's API",
    });
    await confirm("Register", "The service is registered.");
    await button("New key").click();
    await fill({ Name: "production" });
    await confirm("Create");
    await heading("Your new API key");
    await auditNew(page, "dashboard-key");
    const key = await dialog()
      .getByText(/^sk_live_/)
      .innerText();
    await confirm("Done", "The key is created.");
    expect(await focused()).to.equal("API keys");
    await row("production").waitFor();
    expect(await page.content()).not.to.contain(key);
    orders = world.serviceWith({ slug: "orders", key });
    await startGateway(key);
  });

  it("adds a webhook, and tells what is wrong with a bad one", async () => {
    await button("New webhook").click();
    await fill({ URL: "ftp://localhost/events" });
    await dialog().getByLabel("request.submitted").uncheck();
    await confirm("Add");
    await dialog().getByRole("alert").getByText("url").waitFor();
    await audit(page, "dashboard-new-webhook");
    await fill({ URL: `${world.url}/health` });
    await confirm("Add");
    const secret = await dialog()
      .getByText(/^[0-9a-f]{64}$/)
      .innerText();
    expect(await world.parts.db.query("select secret from webhooks")).to.deep.equal([{ secret }]);
    await confirm("Done", "The webhook is added.");
    expect(await row("/health").innerText())
      .to.contain("approved, rejected, revoked, expired")
      .and.not.contain("submitted");
    await audit(page, "dashboard-service");
    await row("/health").getByRole("button").click();
    await confirm("Delete", "The webhook is deleted.");
    await row("/health").waitFor({ state: "detached" });
  });

  it("shows a request as it comes, and approves it by keyboard alone, so that the gateway lets the agent in", async () => {
    await visit("Requests");
    succeeded(await orders.submit(agent, { agent_name: "Purchasing agent", subject: "ada@example.com" }), 201);
    await row("Purchasing agent").waitFor();
    await told("Requests waiting: 1");
    expect(await throughGateway()).to.deep.equal([403, "AUTH_CLAIM_REQUIRED"]);
    await auditNew(page, "dashboard-requests");

    const press = async (...keys: string[]) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    await press("Tab", "Enter");
    await heading("Approve this agent?");
    await press("Enter", "Escape");
    await dialog().waitFor({ state: "detached" });
    await page.locator("button:focus").press("Enter");
    expect(await dialog().innerText())
      .to.contain(agent.publicKey)
      .and.not.contain("without the agent’s own signature");
    await auditNew(page, "dashboard-approve");
    await press("Tab", "Enter");
    await told("The agent is approved.");
    expect(await focused()).to.equal("Requests");
    expect(await throughGateway()).to.deep.equal([200, "high"]);
  });

  it("keeps a service's text as text, warns of a key that did not sign, and rejects", async () => {
    const stranger = world.agent("acme");
    const fields = { public_key: stranger.publicKey, agent_name: MARKUP, subject: `${MARKUP}${"W".repeat(200)}` };
    succeeded(await orders.submit(agent, fields, { "x-sigilum-claim-binding": "namespace-only" }), 201);
    await returnToTab();
    await button(`Reject ${MARKUP} at orders`).click();
    expect(await dialog().innerText())
      .to.contain(fields.subject)
      .and.contain("without the agent’s own signature");
    expect(await page.locator("img").count()).to.equal(0);
    expect(await dialog().evaluate((element) => element.scrollWidth - element.clientWidth)).to.equal(0);
    await auditNew(page, "dashboard-reject");
    await confirm("Reject", "The request is rejected.");
    await visit("Agents");
    await button("Rejected").click();
    expect(await row(MARKUP).innerText()).to.contain("rejected");
  });

  it("revokes the agent, so that the gateway refuses it", async () => {
    await button("Approved").click();
    await row("Purchasing agent").waitFor();
    await audit(page, "dashboard-agents");
    await button("Revoke Purchasing agent at orders").click();
    await confirm("Revoke", "The agent is revoked.");
    await page.getByText("None is approved.").waitFor();
    expect(await throughGateway()).to.deep.equal([403, "AUTH_CLAIM_REQUIRED"]);
  });

  it("says so when a request was decided elsewhere meanwhile", async () => {
    const { claim_id } = succeeded(await orders.submit(world.agent("acme"), { agent_name: "Latecomer" }), 201);
    await visit("Requests");
    await returnToTab();
    await button("Approve Latecomer at orders").click();
    succeeded(
      await world.ownerWith({ namespace: "acme", token: (await tokenInBrowser())! }).decide(claim_id, "reject"),
    );
    await confirm("Approve");
    await dialog().getByRole("alert").getByText("rejected").waitFor();
    await confirm("Cancel");
    await page.getByText("Nothing is waiting.").waitFor();
  });

  it("approves by rule, blocks a service, and takes both back", async () => {
    await visit("Account");
    await button("Approve without asking").click();
    await fill({ "Service’s slug": "orders" });
    await confirm("Add", "The rules are saved.");
    expect(succeeded(await orders.submit(world.agent("acme")), 201).status).to.equal("approved");
    await button("Block a service").click();
    await fill({ "Service’s slug": "orders" });
    await confirm("Block", "The rules are saved.");
    expectRefusal(await orders.submit(world.agent("acme")), 403, "FORBIDDEN");
    await row("Refuse requests of orders").waitFor();
    await audit(page, "dashboard-account");
    for (const rule of ["Refuse requests of orders", "Approve requests of orders"]) {
      await row(rule).getByRole("button").click();
      await confirm("Remove", "The rules are saved.");
    }
    expect(succeeded(await orders.submit(world.agent("acme")), 201).status).to.equal("pending");
  });

  it("tells the history, a page at a time", async () => {
    for (let more = 0; more < 3; more++) succeeded(await orders.submit(world.agent("acme")), 201);
    await visit("History");
    await row("Agent revoked").waitFor();
    expect(await row("Agent revoked").innerText())
      .to.contain("Purchasing agent")
      .and.contain("by you");
    expect(await row("Request rejected").last().innerText()).to.contain(MARKUP);
    await auditNew(page, "dashboard-history");
    await button("Older").click();
    await row("Namespace created").waitFor();
  });

  it("edits the service, revokes its key and deletes it", async () => {
    await visit("Services");
    await page.getByRole("link", { name: "Orders" }).click();
    await button("Edit the service").click();
    await fill({ Name: "Order desk" });
    await confirm("Save");
    await heading("Order desk");
    await button("Revoke the key production").click();
    await confirm("Revoke", "The key is revoked.");
    expectRefusal(await orders.list(), 401, "UNAUTHORIZED");
    await button("Delete the service").click();
    await fill({ "Type orders to confirm": "orders" });
    await confirm("Delete", "The service is deleted.");
    await page.getByText("You have no service.").waitFor();
  });

  it("asks for a passkey again before it adds or removes one in an older session", async () => {
    await visit("Account");
    world.travel(11 * 60_000);
    const before = await tokenInBrowser();
    await button("New passkey").click();
    await fill({ Name: "Security key" });
    await confirm("Add");
    await dialog().getByText("This device has a passkey for your namespace already.").waitFor();
    expect(await tokenInBrowser()).not.to.equal(before);
    await cdp.send("WebAuthn.removeVirtualAuthenticator", { authenticatorId: builtIn });
    await plugIn("usb");
    await confirm("Add", "The passkey is added.");

    world.travel(11 * 60_000);
    await button("Remove First passkey").click();
    await confirm("Remove", "The passkey is removed.");
    await row("First passkey").waitFor({ state: "detached" });
    await button("Rename Security key").click();
    await fill({ Name: "Key ring" });
    await confirm("Save");
    await row("Key ring").waitFor();
  });

  it("signs out of every tab for good, signs in again, and notices a session that was ended elsewhere", async () => {
    const [bearer, otherTab] = [await tokenInBrowser(), await device.context.newPage()];
    await otherTab.goto(world.url);
    await otherTab.getByRole("heading", { name: "Requests" }).waitFor();
    await page.bringToFront();
    await button("Sign out").click();
    await otherTab.getByRole("button", { name: "Sign in with a passkey" }).waitFor();
    await otherTab.close();
    expect(await tokenInBrowser()).to.equal(undefined);
    expectRefusal(await world.send("GET", "/v1/auth/me", undefined, { bearer }), 401, "TOKEN_EXPIRED");

    await button("Sign in with a passkey").click();
    await row("Key ring").waitFor();
    succeeded(await world.send("POST", "/v1/auth/logout", undefined, { bearer: await tokenInBrowser() }));
    await returnToTab();
    await page.getByText("Your session has ended.").waitFor();
  });
});
