import path from "node:path";
import ts from "typescript";
import { PACKAGE_ROOT } from "../../sdk/package-root";
import { DIST, ENTRIES, filesIn, write } from "./layout";

/** Dependencies whose types come from sdk/types or from a devDependency. */
const UNTYPED = /^(circom_runtime|ffjavascript|snarkjs|proper-lockfile)$/;

/** Writes the declarations once, beside the CommonJS files. Each ES entry's own only points there. */
export function writeTypes(): void {
  const tsconfig = ts.readConfigFile(path.join(PACKAGE_ROOT, "tsconfig.json"), (file) => ts.sys.readFile(file));
  const { options } = ts.parseJsonConfigFileContent(tsconfig.config, ts.sys, PACKAGE_ROOT);
  const roots = [...ENTRIES.map(({ module }) => `${module}.ts`), ...filesIn("sdk/types")];
  const program = ts.createProgram(
    roots.map((file) => path.join(PACKAGE_ROOT, file)),
    {
      ...options,
      noEmit: false,
      declaration: true,
      emitDeclarationOnly: true,
      // That is the job of `npm run typecheck`, and an install from git need not wait for it.
      noCheck: true,
      rootDir: PACKAGE_ROOT,
      outDir: path.join(DIST, "cjs"),
    },
  );
  // Only what the entries' declarations lead to. The set grows while it is walked.
  const reached = new Set(ENTRIES.map(({ module }) => path.join(PACKAGE_ROOT, module)));
  for (const module of reached) {
    const source = program.getSourceFile(`${module}.ts`) ?? program.getSourceFile(`${module}/index.ts`);
    if (!source) throw new Error(`A declaration imports ${module}, which is no TypeScript file.`);
    const { diagnostics } = program.emit(source, (file, text) => {
      write(file, text);
      for (const { fileName } of ts.preProcessFile(text).importedFiles) {
        if (fileName.startsWith(".")) reached.add(path.resolve(source.fileName, "..", fileName));
        else if (UNTYPED.test(fileName)) throw new Error(`${module} exposes ${fileName}, whose types users lack.`);
      }
    });
    if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost(options)));
  }

  for (const { module } of ENTRIES) {
    const target = path.posix.relative(path.posix.dirname(`/esm/${module}`), `/cjs/${module}.js`);
    write(path.join(DIST, "esm", `${module}.d.ts`), `export * from "${target}";\n`);
  }
}
