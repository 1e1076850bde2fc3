import path from "node:path";
import { expect } from "chai";
import { checkPolicy } from "../../sdk/cli/policy-check";
import { ROOT } from "../support/cli";

describe("passroot policy check", () => {
  function check(file: string) {
    const results: object[] = [];
    checkPolicy(path.join(ROOT, file), { progress: () => undefined, result: (json) => void results.push(json) });
    return results[0];
  }

  it("says what a file allows", () => {
    expect(check("samples/agents/humans.yaml")).to.deep.equal({
      valid: true,
      defaultPolicy: "anonymous",
      humanPolicy: "accountable",
      policies: {
        accountable:
          "accountable: 600 in 60 s for each human; paths /api/* /public/*; intents *; needs a human, age 18, a sanctions check",
        anonymous: "anonymous: 10 in 60 s; paths /public/*; intents *",
      },
      actors: {},
    });
  });

  it("names the line of a fault, and a file that is none", () => {
    expect(() => check("package.json")).to.throw(/^Line 2 of the policy: "name" is unknown here/);
    expect(() => check("samples")).to.throw("is not a regular file");
  });
});
