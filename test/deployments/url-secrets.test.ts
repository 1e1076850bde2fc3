import { expect } from "chai";
import { blankUrlSecrets } from "../../tasks/support/url-secrets";

describe("a node's error, as a task prints it", () => {
  for (const [place, url] of Object.entries({
    "user name": "https://provider-key@node.example",
    password: "https://me:provider-key@node.example",
    path: "https://node.example/v2/provider-key",
    query: "https://node.example/?key=provider-key",
  })) {
    it(`lacks a key from the address's ${place}`, () => {
      expect(blankUrlSecrets("v2 does not know provider-key", url)).to.equal("v2 does not know …");
    });
  }
});
