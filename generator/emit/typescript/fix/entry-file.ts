import { labelOf } from "../../../model/rules/english.js";
import { PURE, type Part, bracketed } from "../module.js";
import { docsOf } from "../quote.js";
import { breachesType } from "./breaches.js";
import { declarationsOf } from "./declarations.js";
import { type EntryNames, type Shape, layoutConstant } from "./entry-names.js";
import { RUNTIME_IMPORT, codecOf, memberImports } from "./layout-code.js";

const UNKNOWN_FIELDS = {
  name: "unknownFields",
  docs: ["Tags that the dictionary does not list, where they were tolerated."],
  hasDeclareKeyword: true,
  isReadonly: true,
  hasQuestionToken: true,
  type: "readonly fix.UnknownField[]",
};

export function entryFile({ group, member }: Shape, name: string, entries: EntryNames): Part[] {
  const { input, properties } = declarationsOf(name, group, entries);
  const codec = codecOf(group, entries, { className: name, object: "entry" });
  return [
    [RUNTIME_IMPORT, ...memberImports([group], entries, "../", "./")].join("\n"),
    input,
    ...breachesType(`${name}Breaches`, true, group, entries),
    {
      class: {
        name,
        isExported: true,
        docs: docsOf([`One entry of ${labelOf(member.field)}.`]),
        properties: [...properties, UNKNOWN_FIELDS],
      },
    },
    ...codec.parts,
    bracketed(
      `export const ${layoutConstant(name)} = ${PURE} fix.defineLayout({`,
      [`create: () => new ${name}()`, ...codec.properties],
      "});",
    ),
  ];
}
