import { labelOf } from "../../../model/rules/english.js";
import type { Field } from "../../../model/fix/fix-model.js";
import { PURE, type Part, indented } from "../module.js";
import { docComment, quote } from "../quote.js";
import { RUNTIME_IMPORT } from "./layout-code.js";
import { wireLiteral } from "./value-code.js";

export function valuesFile(fields: readonly Field[]): Part[] {
  return [RUNTIME_IMPORT, ...fields.map(enumOf)];
}

function enumOf(field: Field): string {
  const { enumName: name, values } = field;
  const rows = values.flatMap((value) => [
    ...docComment([value.doc], 2),
    `${value.name}: ${wireLiteral(field, value.wire)},`,
  ]);
  return [
    ...docComment([`The values of ${labelOf(field)}.`, field.doc]),
    `export const ${name} = ${PURE} fix.defineValues(${quote(name)}, {`,
    ...indented(rows),
    "});",
    `export type ${name} = (typeof ${name})[keyof typeof ${name}];`,
  ].join("\n");
}
