import { labelOf } from "../../../model/rules/english.js";
import type { Field } from "../../../model/fix/fix-model.js";
import { PURE, type Part, bracketed, indented } from "../module.js";
import { docComment } from "../quote.js";
import { RUNTIME_IMPORT } from "./layout-code.js";
import { wireLiteral } from "./value-code.js";

export function valuesFile(fields: readonly Field[]): Part[] {
  const enums = fields
    .filter(isNominal)
    .flatMap((field, index) => [...(index > 0 ? [""] : []), ...indented(enumOf(field))]);
  const namespace = [
    "/** Types alone, which keep one field's values apart from another's. The objects below hold the values. */",
    "export declare namespace nominal {",
    ...enums,
    "}",
  ];
  return [...(enums.length > 0 ? [RUNTIME_IMPORT, namespace.join("\n")] : []), ...fields.map(objectOf)];
}

/** What the file exports. The namespace is among it, since a user's own declarations may have to name its types. */
export function namesInValuesFile(fields: readonly Field[]): string[] {
  return [...(fields.some(isNominal) ? ["type nominal"] : []), ...fields.map(({ enumName }) => enumName)];
}

/** An enum holds only strings and numbers. */
function isNominal({ format }: Field): boolean {
  return format !== "boolean" && format !== "bigint";
}

function rowsOf(field: Field, separator: string, indent: number): string[] {
  return field.values.flatMap(({ name, wire, doc }) => [
    ...docComment([doc], indent),
    `${name}${separator} ${wireLiteral(field, wire)},`,
  ]);
}

function enumOf(field: Field): string[] {
  return [`enum ${field.enumName} {`, ...indented(rowsOf(field, " =", 4)), "}"];
}

function objectOf(field: Field): string {
  const { enumName: name, values } = field;
  const declarations = isNominal(field)
    ? [
        bracketed(
          `export const ${name} = ${PURE} fix.defineValues<typeof nominal.${name}, ${name}>({`,
          values.map((value) => `${value.name}: ${wireLiteral(field, value.wire)}`),
          "});",
        ),
        `export type ${name} = nominal.${name};`,
      ]
    : [
        `export const ${name} = ${PURE} Object.freeze({`,
        ...indented(rowsOf(field, ":", 2)),
        "} as const);",
        `export type ${name} = (typeof ${name})[keyof typeof ${name}];`,
      ];
  return [...docComment([`The values of ${labelOf(field)}.`, field.doc]), ...declarations].join("\n");
}
