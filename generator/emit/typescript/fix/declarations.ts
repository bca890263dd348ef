// The properties of a class, and the interface of its constructor's input.
import type { Layout, Member } from "../../../model/fix/fix-model.js";
import type { ClassStructure, Part } from "../module.js";
import { docsOf } from "../quote.js";
import type { EntryNames } from "./entry-names.js";
import { hoverTexts } from "./hover.js";
import { type Use, valueType } from "./value-code.js";

export interface Declarations {
  readonly properties: NonNullable<ClassStructure["properties"]>;
  readonly input: Part;
  readonly needsInput: boolean;
}

export function declarationsOf(
  name: string,
  layout: Layout,
  entries: EntryNames,
  isFilledIn: (member: Member) => boolean = hasConstant,
  inputUse: Use = "input",
): Declarations {
  const typeOf = (member: Member, use: Use): string => memberType(member, use, entries);
  const mustBeGiven = (member: Member): boolean => member.required && !isFilledIn(member);
  const documented = [...hoverTexts(layout)].map(([member, sentences]) => ({ member, docs: docsOf(sentences, 2) }));
  const properties = documented.map(({ member, docs }) => ({
    name: member.property,
    docs,
    isReadonly: true,
    hasExclamationToken: member.required,
    type: member.required ? typeOf(member, "held") : `${typeOf(member, "held")} | undefined`,
  }));
  const inputs = documented.map(({ member, docs }) => ({
    name: member.property,
    docs,
    isReadonly: true,
    hasQuestionToken: !mustBeGiven(member),
    type: mustBeGiven(member) ? typeOf(member, inputUse) : `${typeOf(member, inputUse)} | undefined`,
  }));
  const input = { name: `${name}Input`, isExported: true };
  return {
    properties,
    input:
      inputs.length === 0 ? { type: { ...input, type: "object" } } : { interface: { ...input, properties: inputs } },
    needsInput: layout.members.some(mustBeGiven),
  };
}

export function memberType(member: Member, use: Use, entries: EntryNames): string {
  if (member.group === undefined) return valueType(member, use);
  return `readonly ${entries.of(member.group)}${use === "held" ? "" : "Input"}[]`;
}

function hasConstant({ constant }: Member): boolean {
  return constant !== undefined;
}
