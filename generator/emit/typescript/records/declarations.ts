import type { RecordGroup, RecordMember, RecordType } from "../../../model/records/record-model.js";
import { type Part, indented } from "../module.js";
import { docsOf, quote } from "../quote.js";
import { memberHover, recordHover } from "./hover.js";
import { convertsEntries, entryName, isAlwaysPresent, keptValue, needsInput, valueType } from "./value-code.js";

type Side = "record" | "input";

/** The types of a record's entries, its constructor's input, and its class. */
export function declarationsOf(record: RecordType): Part[] {
  const { name, members } = record;
  return [
    ...members.flatMap((member) => (member.kind === "group" ? entryDeclarations(record, member) : [])),
    ...(members.length === 0
      ? [{ type: { name: `${name}Input`, isExported: true, type: "Record<string, never>" } }]
      : [interfaceOf(`${name}Input`, record, members, "input")]),
    classOf(record),
  ];
}

function entryDeclarations(record: RecordType, group: RecordGroup): Part[] {
  const recordName = record.name;
  const name = entryName(recordName, group);
  const entry = interfaceOf(name, record, group.fields, "record");
  if (!convertsEntries(group)) return [entry];
  const values = group.fields.map((field) => `${field.property}: ${keptValue(field, recordName, group.fields)},`);
  const convert = {
    name: `to${name}`,
    parameters: [{ name: "input", type: `${name}Input` }],
    returnType: name,
    statements: ["return {", ...indented(values), "};"],
  };
  return [entry, interfaceOf(`${name}Input`, record, group.fields, "input"), { function: convert }];
}

function interfaceOf(name: string, record: RecordType, members: readonly RecordMember[], side: Side): Part {
  const properties = members.map((member) => {
    const isOptional = side === "input" ? !needsInput(member) : !isAlwaysPresent(member, members);
    const type = typeOf(member, record.name, side) + (isOptional ? " | undefined" : "");
    return {
      name: member.property,
      isReadonly: true,
      hasQuestionToken: isOptional,
      type,
      docs: docsOf(memberHover(member, record), 2),
    };
  });
  return { interface: { name, isExported: true, properties } };
}

function typeOf(member: RecordMember, recordName: string, side: Side): string {
  if (member.kind === "group") {
    const entry = entryName(recordName, member) + (side === "input" && convertsEntries(member) ? "Input" : "");
    return member.repeat === undefined ? entry : `readonly ${entry}[]`;
  }
  const value = valueType(member, side);
  if (member.spec.repeat === undefined) return value;
  return value.includes("|") ? `readonly (${value})[]` : `readonly ${value}[]`;
}

function classOf(record: RecordType): Part {
  const { name, members } = record;
  // Declared and not defined, so that each property is stored once.
  const properties = members.map((member) => ({
    name: member.property,
    hasDeclareKeyword: true,
    isReadonly: true,
    type: typeOf(member, name, "record") + (isAlwaysPresent(member, members) ? "" : " | undefined"),
    docs: docsOf(memberHover(member, record), 2),
  }));
  const type = `${name}Input`;
  const input =
    members.length === 0
      ? { name: "_input", type, hasQuestionToken: true }
      : { name: "input", type, ...(!members.some(needsInput) && { initializer: "{}" }) };
  const constructor = {
    docs: ["`source` is that of the record being edited, whose padding and filler are then kept."],
    parameters: [input, { name: "source", type: "records.RecordSource", hasQuestionToken: true }],
    statements: [
      "super(source);",
      ...members.map((member) => `this.${member.property} = ${keptValue(member, name, members)};`),
    ],
  };
  return {
    class: {
      name,
      isExported: true,
      docs: docsOf(recordHover(record)),
      extends: "records.FileRecord",
      properties: [{ name: "kind", isReadonly: true, initializer: quote(name) }, ...properties],
      ctors: [constructor],
      getAccessors: [{ name: "layout", returnType: `records.RecordLayout<${name}>`, statements: ["return layout;"] }],
    },
  };
}
