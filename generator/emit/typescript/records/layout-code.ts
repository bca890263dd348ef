import type { RecordField, RecordMember, RecordType } from "../../../model/records/record-model.js";
import { PURE, type Part, indented } from "../module.js";
import { literal, quote } from "../quote.js";
import { checkLines } from "./checks.js";

/** A record's table of columns, the function that reads it, and its layout. */
export function layoutCode({ name, members, framing, view }: RecordType): Part[] {
  const table = [
    `const member = ${PURE} records.defineRecordMembers({`,
    ...indented(members.flatMap(tableRows)),
    "});",
  ];
  const read = {
    name: "read",
    parameters: [
      { name: members.length === 0 ? "_line" : "line", type: "records.LineCursor" },
      { name: "source", type: "records.RecordSource" },
    ],
    returnType: name,
    statements:
      members.length === 0
        ? [`return new ${name}({}, source);`]
        : [
            "const input = {",
            ...indented(members.flatMap(readRows)),
            "};",
            `return new ${name}(input as ${name}Input, source);`,
          ],
  };
  const check = {
    name: "check",
    parameters: [
      { name: "report", type: "records.RuleReport" },
      { name: "record", type: name },
    ],
    returnType: "void",
    statements: checkLines(view),
  };
  const hasRules = check.statements.length > 0;
  const properties = [
    "format",
    `kind: ${quote(name)}`,
    ...Object.entries(framing).map(([key, value]) => `${key}: ${literal(value)}`),
    `members: ${members.length === 0 ? "{}" : "member"}`,
    "read",
    ...(hasRules ? ["check"] : []),
  ];
  return [
    ...(members.length === 0 ? [] : [table.join("\n")]),
    { function: read },
    ...(hasRules ? [{ function: check }] : []),
    [
      `export const layout: records.RecordLayout<${name}> = {`,
      ...indented(properties.map((line) => `${line},`)),
      "};",
    ].join("\n"),
  ];
}

function tableRows(member: RecordMember): string[] {
  if (member.kind === "field") return [`${member.property}: ${literal(member.spec)},`];
  const head = [`name: ${quote(member.name)},`, ...(member.repeat ? [`repeat: ${literal(member.repeat)},`] : [])];
  return [
    `${member.property}: {`,
    ...indented([...head, "fields: {", ...indented(member.fields.flatMap(tableRows)), "},"]),
    "},",
  ];
}

function readRows(member: RecordMember): string[] {
  const { property } = member;
  if (member.kind === "field") return [readRow(member, "member")];
  return [
    `${property}: line.${member.repeat === undefined ? "block" : "entries"}(member.${property}, () => ({`,
    ...indented(member.fields.map((field) => readRow(field, `member.${property}.fields`))),
    "})),",
  ];
}

function readRow({ property, spec }: RecordField, table: string): string {
  const method = spec.repeat !== undefined ? "list" : spec.pattern === undefined ? spec.type : "text";
  return `${property}: line.${method}(${table}.${property}),`;
}
