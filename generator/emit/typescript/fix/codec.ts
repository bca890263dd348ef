// The bodies of a layout's `fill`, `read` and `write`.
import { METHOD_OF_FORMAT } from "../../../../src/fix/values/format-method.js";
import type { Member } from "../../../model/fix/fix-model.js";
import { indented } from "../module.js";
import { hasEnum } from "./value-code.js";

/** What a layout's functions call the object at hand, and its field table. */
export interface Subject {
  readonly object: string;
  readonly table: string;
}

/** The reader and the writer have a method of this name. */
function methodOf({ field: { format }, group }: Member): string {
  if (group !== undefined) return "group";
  return METHOD_OF_FORMAT[format];
}

/** With `??=` a repeated tag is not read, so the loop ends there as at any tag that has no `case`. */
export function readLines(members: readonly Member[], { object, table }: Subject): string[] {
  if (members.length === 0) return [];
  const cases = members.map((member) => {
    const { field, property, group } = member;
    const { tag } = (group === undefined ? field.lengthField : undefined) ?? field;
    return `case ${tag}: ${object}.${property} ??= reader.${methodOf(member)}(${table}.${property}); break;`;
  });
  return ["while (reader.moves()) {", ...indented(["switch (reader.tag) {", ...indented(cases), "}"]), "}"];
}

/** A value that the message holds as it was given needs no call. */
export function fillLines(members: readonly Member[], { object, table }: Subject): string[] {
  return members.map((member) => {
    const { property } = member;
    const given = `input.${property}`;
    const isAsGiven = ["text", "char", "int", "boolean", "data"].includes(methodOf(member));
    const held =
      isAsGiven && (object !== "header" || !hasEnum(member)) ? given : `fix.held(${table}.${property}, ${given})`;
    return `if (${given} != null) ${object}.${property} = ${held};`;
  });
}

export function writeLines(members: readonly Member[], { object, table }: Subject): string[] {
  const line = ({ property }: Member, method: string): string =>
    `if (${object}.${property} !== undefined) writer.${method}(${table}.${property}, ${object}.${property});`;
  const lines: string[] = [];
  let counted: Member[] = [];
  for (const [index, member] of members.entries()) {
    const isDetached = member.group?.detached === true;
    lines.push(line(member, isDetached ? "count" : methodOf(member)));
    if (isDetached) counted.push(member);
    if (members[index + 1]?.group?.detached === true) continue;
    lines.push(...counted.map((group) => line(group, "entries")));
    counted = [];
  }
  return lines;
}
