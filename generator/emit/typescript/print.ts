import { IndentationText, Project, type StatementStructures, StructureKind } from "ts-morph";
import { markerFor } from "../output.js";
import type { ImportExtension, Modules, Part } from "./module.js";

const RELATIVE_IMPORT = /^((?:import|export|\}) .*from "\.[^"]*)\.js";$/gm;

function structureOf(part: Exclude<Part, string>): StatementStructures {
  if ("class" in part) return { ...part.class, kind: StructureKind.Class };
  if ("interface" in part) return { ...part.interface, kind: StructureKind.Interface };
  if ("type" in part) return { ...part.type, kind: StructureKind.TypeAlias };
  return { ...part.function, kind: StructureKind.Function };
}

/** The text of each file. ts-morph gets each declaration whole, which is many times faster than piece by piece. */
export function printModules(modules: Modules, id: string, importExtension: ImportExtension): Map<string, string> {
  const ending = importExtension === "none" ? "" : `.${importExtension}`;
  const project = new Project({
    useInMemoryFileSystem: true,
    skipLoadingLibFiles: true,
    manipulationSettings: { indentationText: IndentationText.TwoSpaces },
  });
  const print = (part: Part): string => {
    // Text bypasses ts-morph, which would parse it for nothing.
    if (typeof part === "string") return part.replace(RELATIVE_IMPORT, `$1${ending}";`);
    const file = project.createSourceFile("part.ts", { statements: [structureOf(part)] });
    const text = file.getFullText().replace(/ +$/gm, "").trimEnd();
    project.removeSourceFile(file);
    return text;
  };
  return new Map([...modules].map(([path, parts]) => [path, `${[markerFor(id), ...parts.map(print)].join("\n\n")}\n`]));
}
