// Runs in the scratch copy. The tests compile a gadget from its source, so a removal is an edit of that file.
import { writeFileSync } from "node:fs";
import { isCatch, judge, type Result } from "./judge";
import { loadTests, runTests } from "./mocha";
import { locate, type Removal, type Verdict } from "./removal";

export async function tryConstraints(removals: readonly Removal[], report: (verdict: Verdict) => void): Promise<void> {
  for (const removal of removals) {
    const { source, offset } = locate(removal, removal.file);
    const intact = await namedTests(removal);
    const edited = source.slice(0, offset) + (removal.replacement ?? "") + source.slice(offset + removal.text.length);
    writeFileSync(removal.file, edited);
    try {
      report(judge(removal, intact, await namedTests(removal)));
    } finally {
      writeFileSync(removal.file, source);
    }
  }
}

async function namedTests({ testFile, title }: Removal): Promise<Result[]> {
  const results: Result[] = [];
  await runTests(loadTests([testFile]).grep(title), (result) => {
    results.push(result);
    return isCatch(result);
  });
  return results;
}
