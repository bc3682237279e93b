// Writes the type declarations that the package's entry points reach, and no others. `npm run types` does the checking.

import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";

const ENTRIES = ["bridge/library/index.ts", "bridge/library/abis.ts"];
const FOLDER = "dist/types";
const RELATIVE_IMPORT = /(from |import\()"(\.[^"]*)"/g;

const config = /** @type {{ compilerOptions: object }} */ (ts.readConfigFile("tsconfig.json", ts.sys.readFile).config);
const program = ts.createProgram(ENTRIES, {
  ...ts.convertCompilerOptionsFromJson(config.compilerOptions, ".").options,
  lib: ["lib.es2024.d.ts"],
  types: [],
  noEmit: false,
  noCheck: true,
  declaration: true,
  emitDeclarationOnly: true,
});

rmSync(FOLDER, { recursive: true, force: true });
const sources = new Set(ENTRIES);
for (const source of sources) {
  const path = join(FOLDER, source.replace(/\.ts$/, ".d.ts"));
  const file = program.getSourceFile(source);
  if (!file) throw new Error(`${source} is not in the program`);
  const { diagnostics } = program.emit(file, (_, text) => {
    for (const [, , target] of text.matchAll(RELATIVE_IMPORT)) sources.add(join(dirname(source), `${target}.ts`));
    mkdirSync(dirname(path), { recursive: true });
    // Node's own resolution, which a user's project may follow, needs the extension.
    writeFileSync(path, text.replace(RELATIVE_IMPORT, '$1"$2.js"'));
  });
  if (diagnostics.length > 0) throw new Error(ts.formatDiagnostics(diagnostics, ts.createCompilerHost({})));
}
