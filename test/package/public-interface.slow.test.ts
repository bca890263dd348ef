// The reports beside this file are what releases promise to keep. After adding to them, run vitest with --update.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import ts from "typescript";
import { expect, it } from "vitest";
import { root } from "../support/environment.js";

const ENTRY_POINTS = {
  "venuec/runtime": "src/runtime",
  "venuec/session": "src/session",
  "venuec/orders": "src/orders",
  "venuec/operations": "src/operations",
  "venuec/testing": "src/testing",
  "venuec/generator": "generator/index",
};

const built = (path: string) => join(root, "dist", `${path}.d.ts`);
const printer = ts.createPrinter({ removeComments: true });

function declarationsIn(files: string[]) {
  const program = ts.createProgram(files, { module: ts.ModuleKind.NodeNext, types: [] });
  const checker = program.getTypeChecker();
  const original = (symbol: ts.Symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (file: string) =>
    checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)!)!)
      .sort((a, b) => (a.name < b.name ? -1 : 1))
      .map(original);
  return { checker, original, exportsOf };
}

it("the library's exports are as reported", async () => {
  const { checker, original, exportsOf } = declarationsIn(Object.values(ENTRY_POINTS).map(built));
  const seen = new Set<ts.Symbol>();
  /** A declaration, and after it the types of ours that it mentions. */
  const describe = (symbol: ts.Symbol): string[] => {
    const declarations = (symbol.declarations ?? []).filter((node) =>
      node.getSourceFile().fileName.startsWith(join(root, "dist")),
    );
    if (seen.has(symbol) || declarations.length === 0) return [];
    seen.add(symbol);
    const mentioned: ts.Symbol[] = [];
    const visit = (node: ts.Node) => {
      const named = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
      if (named && original(named).flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias))
        mentioned.push(original(named));
      ts.forEachChild(node, visit);
    };
    declarations.forEach(visit);
    const texts = declarations.map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()));
    return [
      ...texts.map((text) => text.replace(/^ +(private .*|#private;)\n|^(export )?(declare )?/gm, "")),
      ...mentioned.flatMap(describe),
    ];
  };
  const sections = Object.entries(ENTRY_POINTS).flatMap(([name, path]) => {
    const symbols = exportsOf(built(path));
    return [`# ${name}`, symbols.map((symbol) => symbol.name).join("\n"), ...symbols.flatMap(describe)];
  });
  await expect(`${sections.join("\n\n")}\n`).toMatchFileSnapshot("reports/library.txt");
});

it("the built-in venues' names are as reported", async () => {
  const ids = readdirSync(join(root, "generated")).sort();
  const { checker, exportsOf } = declarationsIn(ids.map((id) => built(`generated/${id}/index`)));
  const membersOf = (symbol: ts.Symbol) => {
    const declaration = symbol.valueDeclaration;
    if (declaration === undefined) return [];
    if (ts.isClassDeclaration(declaration))
      return declaration.members.filter(ts.isPropertyDeclaration).map(({ name }) => name.getText());
    return symbol.flags & ts.SymbolFlags.TypeAlias
      ? checker
          .getTypeOfSymbol(symbol)
          .getProperties()
          .map(({ name }) => name)
      : [];
  };
  const lines = ids.flatMap((id) => [
    `\n# venuec/venues/${id}`,
    ...exportsOf(built(`generated/${id}/index`)).map((symbol) => [symbol.name, ...membersOf(symbol)].join(" ")),
  ]);
  await expect(`${lines.join("\n").trim()}\n`).toMatchFileSnapshot("reports/venues.txt");
});

it("the commands and their flags are as reported", async () => {
  const program = new Command();
  for (const file of readdirSync(join(root, "generator/cli/commands")).sort()) {
    (await import(join(root, "generator/cli/commands", file))).register(program);
  }
  const lines = program.commands.flatMap((command) => [
    `${command.name()} ${command.usage()}`,
    ...command.options.map(({ flags }) => `  ${flags}`),
  ]);
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("reports/commands.txt");
});
