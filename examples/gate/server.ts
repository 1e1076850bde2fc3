// examples/gate/server.ts
import { serve } from "@hono/node-server";
import { Hono } from "hono";
import { passroot, x511 } from "passroot/gate/hono";

const { PORT = "3000", RPC_URL = "http://127.0.0.1:8545" } = process.env;
const domain = `http://127.0.0.1:${PORT}`;

const { verify, verified } = x511({
  domain,
  basePath: "/x511",
  dev: true,
  mode: { type: "session", ttl: 1800 },
  disclosures: { minAge: 18, sanctions: true },
  providers: [passroot({ scope: "night-market", appName: "The Night Market", rpcUrl: RPC_URL })],
});

const app = new Hono().use(verify).get("/adults", verified, (c) => c.text(`Welcome, ${c.var.x511.uniqueId}.`));

serve({ fetch: app.fetch, hostname: "127.0.0.1", port: Number(PORT) }, () => console.log(`Open ${domain}/adults`));
