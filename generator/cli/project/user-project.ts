// What the project around the output folder needs of generated code, and what it must change to compile it.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { up } from "empathic/find";
import { up as foldersUp } from "empathic/walk";
import { parse } from "jsonc-parser";
import { isGenerated } from "../../emit/output.js";
import type { ImportExtension } from "../../emit/typescript/module.js";
import { shownPath } from "../output/shown-path.js";

export interface UserProject {
  readonly importExtension: ImportExtension;
  /** The project would take generated files for CommonJS and then refuse their imports, unless their folder says otherwise. */
  readonly needsModuleScope: boolean;
  /** The lines to change. */
  readonly warnings: readonly string[];
}

interface Settings {
  readonly path: string;
  readonly followsPackageType: boolean;
  readonly emitsCommonJs: boolean;
  readonly isVerbatim: boolean;
  readonly importsTs: boolean;
  readonly predatesClasses: boolean;
}

export async function userProject(folder: string, chosen?: ImportExtension): Promise<UserProject> {
  const settings = await settingsFor(folder);
  const importExtension = chosen ?? (settings?.importsTs === true ? "ts" : "js");
  const ownManifest = join(folder, "package.json");
  const manifest = up("package.json", { cwd: isGenerated(ownManifest) ? dirname(folder) : folder });
  const keepsImports =
    settings === undefined ? importExtension === "ts" : settings.followsPackageType && settings.isVerbatim;
  const isMisread = keepsImports && manifest !== undefined && typeOf(manifest) !== "module";
  const warnings = [
    isMisread &&
      `${shownPath(manifest)} makes each .ts file CommonJS, where \`import\` is not allowed here. Set "type": "module" in it.`,
    settings?.emitsCommonJs === true &&
      settings.isVerbatim &&
      `${shownPath(settings.path)} allows no \`import\` in CommonJS. Set "verbatimModuleSyntax": false in it.`,
    settings?.predatesClasses === true &&
      `${shownPath(settings.path)} compiles for a JavaScript without classes. Set "target": "es2022" in it.`,
  ];
  return {
    importExtension,
    needsModuleScope: isMisread && manifest !== ownManifest,
    warnings: warnings.filter((warning) => warning !== false),
  };
}

/** Whether venuec is installed for the folder, or the folder lies in venuec's own package. */
export function findsRuntime(folder: string): boolean {
  const isOwnManifest = (path: string): boolean =>
    existsSync(path) && /"name"\s*:\s*"venuec"/.test(readFileSync(path, "utf8"));
  return foldersUp(folder).some(
    (each) => existsSync(join(each, "node_modules", "venuec")) || isOwnManifest(join(each, "package.json")),
  );
}

function typeOf(manifest: string): unknown {
  return (parse(readFileSync(manifest, "utf8")) as { type?: unknown } | undefined)?.type;
}

async function settingsFor(folder: string): Promise<Settings | undefined> {
  const path = up("tsconfig.json", { cwd: folder });
  if (path === undefined) return undefined;
  const { ts } = await import("ts-morph");
  const readFile = (file: string): string | undefined => (existsSync(file) ? readFileSync(file, "utf8") : undefined);
  const host = { readFile, fileExists: existsSync, readDirectory: () => [], useCaseSensitiveFileNames: true };
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile(path, readFile).config ?? {},
    host,
    dirname(path),
  );
  const { module = ts.ModuleKind.ESNext, target = ts.ScriptTarget.Latest } = options;
  return {
    path,
    followsPackageType: module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext,
    emitsCommonJs: module === ts.ModuleKind.CommonJS,
    isVerbatim: options.verbatimModuleSyntax === true,
    importsTs: options.allowImportingTsExtensions === true || options.rewriteRelativeImportExtensions === true,
    predatesClasses: target < ts.ScriptTarget.ES2015,
  };
}
