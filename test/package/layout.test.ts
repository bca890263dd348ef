import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, it } from "vitest";
import { root } from "../support/environment.js";

const files = ["src", "generator"].flatMap((top) =>
  readdirSync(join(root, top), { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".ts"))
    .map((path) => join(top, path)),
);

/** Under `verbatimModuleSyntax`, only `import type` and `export type` are gone at run time. */
function importsOf(file: string): string[] {
  const statements = readFileSync(join(root, file), "utf8").matchAll(
    /^(?:import|export) (?!type )[\w\s{},*]+ from "(\..+)\.js";/gm,
  );
  return [...statements].map(([, path]) => join(dirname(file), `${path}.ts`));
}

it("has no files that import each other at run time", () => {
  const cycles: string[] = [];
  const done = new Set<string>();
  const visit = (file: string, path: string[]) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(" -> "));
    else if (!done.has(file)) importsOf(file).forEach((imported) => visit(imported, [...path, file]));
    done.add(file);
  };
  for (const file of files) visit(file, []);
  expect(importsOf(join("src", "runtime.ts"))).toContain(join("src", "text", "decimal.ts"));
  expect(cycles).toEqual([]);
});
