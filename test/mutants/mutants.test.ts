import path from "node:path";
import { AssertionError, expect } from "chai";
import { judge, type Result } from "../../scripts/mutants/judge";
import { locate, type Removal } from "../../scripts/mutants/removal";
import { switchAt } from "../../scripts/mutants/switches";
import { choose } from "../../scripts/mutants/table";
import { PACKAGE_ROOT } from "../../sdk/package-root";

describe("the removal of security checks", () => {
  const { constraints, refusals } = choose([]);
  const find = (removal: Removal) => locate(removal, path.join(PACKAGE_ROOT, removal.file));

  it("names a different place in today's source with each row", () => {
    const places = constraints.map((removal) => `${removal.file}:${find(removal).offset}`);
    const switches = refusals.map((removal) => switchAt(removal.file, find(removal).source, find(removal).offset));
    expect(new Set([...places, ...switches]).size).to.equal(constraints.length + refusals.length);
  });

  const passed = { title: "refuses it" };
  const failed = (error: Error, title = passed.title) => ({ title, error });
  const assertion = (actual?: string) => new AssertionError("expected a refusal", { actual });

  const CASES: [name: string, intact: Result[], removed: Result[], outcome: string][] = [
    ["a failed assertion", [passed], [failed(assertion())], "caught"],
    ["a failed property", [passed], [failed(new Error("Property failed", { cause: assertion() }))], "caught"],
    ["a test that still passes", [passed], [passed], "survived"],
    ["a compile error", [passed], [failed(new Error("Fits does not compile"))], "survived"],
    ["a changed size", [passed], [failed(assertion(), "is within its budget")], "survived"],
    ["a refusal by another line", [passed], [failed(assertion("The input does not satisfy Fits."))], "survived"],
    ["a test that fails with the check in place", [passed, failed(assertion())], [failed(assertion())], "broken"],
    ["a title that no test has", [], [], "broken"],
  ];
  for (const [name, intact, removed, outcome] of CASES) {
    it(`calls ${name} "${outcome}"`, () => expect(judge(constraints[0], intact, removed).outcome).to.equal(outcome));
  }
});
