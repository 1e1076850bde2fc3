import { writeFileSync } from "node:fs";
import { deployedAddress } from "../../tasks/deploy/journal";
import { expectRefusal, useScratch } from "../trust/support";

describe("Ignition's journal", () => {
  const scratch = useScratch();

  it("is refused with a line that is JSON and no message", () => {
    writeFileSync(scratch("journal.jsonl"), "null\n");
    expectRefusal(() => deployedAddress(scratch(""), "hub"), "JOURNAL_DAMAGED");
  });
});
