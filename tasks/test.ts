import path from "node:path";
import { TASK_TEST, TASK_TEST_GET_TEST_FILES } from "hardhat/builtin-tasks/task-names";
import { task } from "hardhat/config";

interface TestArguments {
  testFiles: string[];
  slow: boolean;
  ci: boolean;
}

/** Only a hang should reach it, even on a busy machine. */
const SLOW_TIMEOUT_MS = 60 * 60_000;

task(TASK_TEST)
  .addFlag("ci", "Run the *.ci.ts files, which install the package and take minutes, instead of the *.test.ts files")
  .addFlag("slow", "Run the *.slow.ts files, which prove the large circuits afresh, instead of the *.test.ts files")
  .setAction(async (args: TestArguments, hre, runSuper): Promise<unknown> => {
    if (args.testFiles.length > 0) return runSuper(args);
    const all = (await hre.run(TASK_TEST_GET_TEST_FILES, { testFiles: [] })) as string[];
    const suffix = args.slow ? ".slow.ts" : args.ci ? ".ci.ts" : ".test.ts";
    const testFiles = all.filter((file) => file.endsWith(suffix));
    if (args.slow) {
      hre.config.mocha.timeout = SLOW_TIMEOUT_MS;
      return runSuper({ ...args, testFiles });
    }

    // These tests mostly use one core each. Two workers, with a chain each, keep a small machine busy.
    const worker = path.join(hre.config.paths.tests, "support/parallel-worker.ts");
    Object.assign(hre.config.mocha, { jobs: 2, require: ["hardhat/register", worker] });
    return runSuper({ ...args, testFiles, parallel: true });
  });
