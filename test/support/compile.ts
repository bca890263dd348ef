import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative } from "node:path";
import type TypeScript from "typescript";
import { emitTypeScript, instantiate, loadDictionary } from "../../generator/index.js";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { root } from "./environment.js";

/** Writes files into a folder, objects as JSON, and gives the path of the first. */
export function writeFiles(folder: string, files: Record<string, string | Uint8Array | object>): string {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isRaw = typeof content === "string" || content instanceof Uint8Array;
    writeFileSync(join(folder, name), isRaw ? content : JSON.stringify(content, null, 2));
  }
  return join(folder, Object.keys(files)[0]!);
}

/** Loads a FIX dictionary that is expected to have no errors. */
export function loadFix(idOrPath: string) {
  const { dictionary, diagnostics } = loadDictionary(idOrPath);
  if (dictionary?.protocol !== "fix")
    throw new Error(diagnostics.map(({ line, message }) => `${line}: ${message}`).join("\n"));
  return { dictionary: dictionary as FixDictionary, warnings: diagnostics.map(({ code }) => code) };
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- these classes exist only at run time
type Untyped = Record<string, any>;

/** The generated module of a FIX dictionary, with the codes of its warnings. */
export async function compileFix(idOrPath: string): Promise<Untyped> {
  const { dictionary, warnings } = loadFix(idOrPath);
  return { ...(await instantiate(dictionary)), warnings };
}

export async function generateInto(folder: string, idOrPath: string): Promise<string> {
  writeFiles(folder, Object.fromEntries(await emitTypeScript(loadFix(idOrPath).dictionary)));
  return join(folder, "index.ts");
}

export const OLDEST_COMPILER = "typescript-5.4";
export const OWN_COMPILER = "typescript";
/** It is a native program, with no library to call. */
export const NEWEST_COMPILER = "typescript-7";

/** In place of the built declarations, which the older compilers cannot do without. */
const OWN_SOURCES = {
  lib: ["es2023", "esnext.disposable"],
  paths: {
    "venuec/*": [join(root, "src/*.ts")],
    "venuec/generator": [join(root, "generator/index.ts")],
    "venuec/venues/*": [join(root, "generated/*/index.ts")],
  },
};

const STRICT = {
  target: "es2022",
  module: "nodenext",
  types: ["node"],
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noImplicitOverride: true,
  noUnusedLocals: true,
  noUnusedParameters: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  declaration: true,
  skipLibCheck: true,
};

interface CompileError {
  file: string;
  line: number;
  text: string;
}

/** What a compiler says of these files and all that they import. It passes over settings that it does not know. */
export function typeErrors(
  files: string[],
  compiler = OWN_COMPILER,
  settings: object = compiler === OLDEST_COMPILER ? {} : OWN_SOURCES,
): CompileError[] {
  if (compiler === NEWEST_COMPILER) return nativeTypeErrors(files, { ...STRICT, ...settings });
  const ts: typeof TypeScript = createRequire(import.meta.url)(compiler);
  const { options } = ts.convertCompilerOptionsFromJson({ ...STRICT, ...settings }, root);
  const program = ts.createProgram(files, options);
  // Other packages' declarations are theirs to answer for, and would take most of the time.
  const own = program.getSourceFiles().filter(({ fileName }) => !/\/node_modules\/(?!venuec\/dist\/)/.test(fileName));
  const diagnostics = options.skipLibCheck
    ? ts.getPreEmitDiagnostics(program)
    : own.flatMap((file) => ts.getPreEmitDiagnostics(program, file));
  return diagnostics.map(({ file, start = 0, messageText }) => ({
    file: file === undefined ? "" : relative(root, file.fileName),
    line: (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1,
    text: ts.flattenDiagnosticMessageText(messageText, "\n"),
  }));
}

function nativeTypeErrors(files: string[], options: object): CompileError[] {
  const compilerOptions = { ...options, noEmit: true, rootDir: "/" };
  const project = writeFiles(dirname(files[0]!), { "tsconfig.native.json": { compilerOptions, files } });
  const args = [join(root, "node_modules", NEWEST_COMPILER, "bin/tsc"), "-p", project, "--pretty", "false"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: root,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  if (status !== 0 && stdout === "") throw new Error(`The compiler failed: ${stderr}`);
  return stdout
    .split(/\n(?! )/)
    .filter((error) => error !== "")
    .map((error) => {
      const [, file = "", line = 1, text = error] = /^(.+?)\((\d+),\d+\): error TS\d+: (.*)/s.exec(error) ?? [];
      return { file, line: Number(line), text };
    });
}
