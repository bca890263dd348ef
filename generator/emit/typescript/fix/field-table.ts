import type { Layout, Member } from "../../../model/fix/fix-model.js";
import { isLocalTime } from "../../../source/field-types.js";
import { PURE, indented } from "../module.js";
import { literal, quote } from "../quote.js";
import { type EntryNames, layoutConstant } from "./entry-names.js";
import { hasEnum, usesWholeEnum, valueExpression } from "./value-code.js";

/** The table of a layout's fields, a line each, which its functions pass to the reader and the writer. */
export function fieldTable(name: string, { members }: Layout, entries: EntryNames): string {
  if (members.length === 0) return `const ${name} = {};`;
  const rows = members.map((member) => `${member.property}: { ${rowOf(member, entries).join(", ")} },`);
  return [`const ${name} = ${PURE} fix.defineFields({`, ...indented(rows), "});"].join("\n");
}

function rowOf(member: Member, entries: EntryNames): string[] {
  const { field, group, values, constant, placement } = member;
  const cells = {
    tag: field.tag,
    name: quote(field.name),
    format: quote(group === undefined ? field.format : "group"),
    required: member.required,
    placement: placement !== "body" && quote(placement),
    names: hasEnum(member) && field.enumName,
    values:
      values !== undefined &&
      !usesWholeEnum(member) &&
      `[${values.map((wire) => valueExpression(member, wire)).join(", ")}]`,
    open: member.open && member.union === undefined && values !== undefined,
    union: member.union !== undefined && quote(member.union),
    constant: constant !== undefined && valueExpression(member, constant),
    default: member.default !== undefined && valueExpression(member, member.default),
    local: isLocalTime(field.type),
    secret: field.secret,
    lengthTag: group === undefined && (field.lengthField?.tag ?? false),
    entry: group !== undefined && layoutConstant(entries.of(group)),
    detached: group?.detached ?? false,
  };
  return [
    ...Object.entries(cells).flatMap(([key, cell]) => (cell === false ? [] : [`${key}: ${cell}`])),
    ...Object.entries(member.limits).map(([key, limit]) => `${key}: ${literal(limit)}`),
  ];
}
