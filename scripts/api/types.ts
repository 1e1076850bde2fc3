import path from "node:path";
import ts from "typescript";
import { DIST, ENTRIES } from "../package/layout";

const OWN = path.join(DIST, "cjs").replaceAll(path.sep, "/");
const printer = ts.createPrinter({ removeComments: true });

/** The statement of the package's own that declares a symbol, if it is one that a file declares at its top. */
function statementsOf(symbol: ts.Symbol): ts.Node[] {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => !ts.isSourceFile(node) && ts.isSourceFile(node.parent))
    .filter((node) => node.getSourceFile().fileName.startsWith(OWN));
}

/** Without comments, paths and private names, so that only a change that users can see changes it. */
function print(statement: ts.Node): string {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, "")
    .replace(/^(const \w+Abi): readonly \[[^]*/, "$1: /* as in abis.txt */;")
    .replace(/import\("\.[^"]*"\)\./g, "")
    .replace(/^ +(#private|private (?!constructor).*);\n/gm, "")
    .replaceAll("    ", "  ");
}

/** The names that each entry exports, then every declaration that they lead to. It reads the built package. */
export function reportTypes(): string {
  const files = ENTRIES.map(({ module }) => `${OWN}/${module}.d.ts`);
  // Other packages' types are only named, so they are not loaded.
  const host = ts.createCompilerHost({});
  host.fileExists = (file) => file.startsWith(OWN) && ts.sys.fileExists(file);
  const program = ts.createProgram(files, { noLib: true, types: [], module: ts.ModuleKind.CommonJS }, host);
  const checker = program.getTypeChecker();
  const original = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  const reached = new Set<ts.Node>();
  const reach = (symbol: ts.Symbol): void => statementsOf(original(symbol)).forEach((node) => reached.add(node));
  const lists = ENTRIES.map(({ name }, index) => {
    const source = program.getSourceFile(files[index] ?? "");
    const entry = source && checker.getSymbolAtLocation(source);
    if (!entry) throw new Error(`${name} has no declarations: run \`npm run build\`.`);
    const exported = checker.getExportsOfModule(entry);
    exported.forEach(reach);
    const names = exported.map((symbol) => `  ${symbol.name}`).sort();
    return [name, ...names].join("\n");
  });

  function follow(node: ts.Node): void {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    if (symbol) reach(symbol);
    node.forEachChild(follow);
  }
  // The set grows while it is walked.
  for (const statement of reached) follow(statement);
  return [...lists, ...[...reached].map(print).sort()].join("\n\n");
}
