import { expect } from "chai";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { inspect } from "node:util";
import { createPublicClient } from "viem";
import { discreetTransport } from "../../sdk/updater/rpc";
import { blankUrlSecrets } from "../../sdk/updater/url-secrets";

describe("a node's error", () => {
  for (const [place, url] of Object.entries({
    "user name": "https://provider-key@node.example",
    password: "https://me:provider-key@node.example",
    path: "https://node.example/v2/provider-key",
    query: "https://node.example/?key=provider-key",
  })) {
    it(`loses a key from the address's ${place}`, () => {
      expect(blankUrlSecrets("v2 does not know provider-key", url)).to.equal("v2 does not know …");
    });
  }

  it("holds no password, which the node gets as a header", async () => {
    let sent: string | undefined;
    const node = createServer((request, response) => {
      sent = request.headers.authorization;
      response.writeHead(401).end("provider-key is wrong");
    });
    await once(node.listen(0, "127.0.0.1"), "listening");
    const url = `http://me:provider-key@127.0.0.1:${(node.address() as AddressInfo).port}`;
    const client = createPublicClient({ transport: discreetTransport(url, { retryCount: 0 }) });
    const printed = await client.getChainId().catch((error) => inspect(error));
    node.close().closeAllConnections();
    expect(sent).to.equal(`Basic ${btoa("me:provider-key")}`);
    expect(printed).to.include("… is wrong").and.not.include("provider-key");
  });
});
