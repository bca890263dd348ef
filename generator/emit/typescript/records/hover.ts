import { countOf } from "../../../../src/text/wording.js";
import type { RepeatSpec } from "../../../../src/records/member.js";
import { describeColumns } from "../../../../src/records/problem.js";
import { type RecordField, type RecordMember, type RecordType, rulesOn } from "../../../model/records/record-model.js";
import { proseSentences } from "../prose.js";
import { literal } from "../quote.js";

export function recordHover(record: RecordType): string[] {
  const { type, from } = record.framing;
  const [doc, ...cautions] = record.doc === undefined ? ["", ...proseSentences(record)] : proseSentences(record);
  return [doc!, type ? `Type ${literal(type.values[0])}.` : "", from ? `Sent by the ${from}.` : "", ...cautions];
}

export function memberHover(member: RecordMember, record: RecordType): string[] {
  const rules = rulesOn(record, member).map(({ text }) => `${text}.`);
  if (member.kind === "group")
    return [`${member.name}${entriesText(member.repeat)}.`, ...rules, ...proseSentences(member)];
  const { spec } = member;
  const place = `${spec.repeat ? "from " : ""}${describeColumns(spec)}`;
  return [
    `${spec.name}, ${place}${entriesText(spec.repeat)}.`,
    ...factsOf(member),
    ...rules,
    ...proseSentences(member),
  ];
}

function entriesText(repeat: RepeatSpec | undefined): string {
  if (repeat === undefined) return "";
  const { min, slots } = repeat;
  return `: ${min === slots ? "" : min === 0 ? "up to " : `${min} to `}${countOf(slots, "entry", "entries")}`;
}

function factsOf({ spec: { type, pattern, decimals, required }, fallback, defaultBy }: RecordField): string[] {
  return [
    type === "date" ? "As YYYY-MM-DD." : "",
    type === "time" ? `As ${pattern!.includes("SS") ? "HH:MM:SS" : "HH:MM"}.` : "",
    type === "period" ? `As ${pattern}.` : "",
    decimals === undefined ? "" : `At most ${countOf(decimals, "decimal")}.`,
    fallback === undefined ? "" : `${required === true ? "Always" : "When blank,"} ${literal(fallback)}.`,
    defaultBy === undefined ? "" : `When blank, it follows ${defaultBy.property}.`,
  ];
}
