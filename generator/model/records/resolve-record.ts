import type { Mark } from "../../../src/records/layout.js";
import { locate, locateKey } from "../../source/location.js";
import { isDamaged } from "../../read/schema.js";
import { proseOf } from "../prose.js";
import { type Span, checkOverlaps, endOf, placeOf } from "./columns.js";
import { type Framing, type RecordMember, type RecordType, fieldsOf } from "./record-model.js";
import type { Context } from "./resolve-field.js";
import { MemberResolver } from "./resolve-members.js";
import { resolveRules } from "./resolve-rules.js";
import { type Entry, type SourceField, type SourceRecord, entriesOf } from "./source.js";

export function resolveRecord(entry: Entry<SourceRecord>, name: string, context: Context): RecordType {
  const { node, at } = entry;
  const { prefix, role, from } = node;
  const shift = prefix?.length ?? 0;
  const type = typeMark(entry, shift, context);
  const selected = new Map(entriesOf(node.select).map((each) => [each.name, [each.node].flat()]));
  const resolver = new MemberResolver(context, type?.from === shift + 1 ? type.to + 1 : shift + 1, shift, selected);
  const fields = fieldEntries(node, context);
  const members = resolver.resolve(fields).sort((a, b) => startOf(a) - startOf(b));
  const spans = [...(type ? [{ ...type, name: "The record's type", at }] : []), ...resolver.spans];
  checkOverlaps(spans, context.diagnostics);
  const select = selectMarks(node, members, context);
  const recordCount = recordCountOf(entry, fields, members, context);
  checkRole(entry, type !== undefined || select.length > 0, context);
  const framing: Framing = {
    ...(prefix != null && { prefix }),
    ...(type && { type }),
    ...(select.length > 0 && { select }),
    ...lengthsOf(entry, spans, resolver.blockSpans, context),
    ...((from === "client" || from === "venue") && { from }),
    ...(role != null && { role }),
    ...(node.required === true && { required: true }),
    ...(recordCount !== undefined && { recordCount }),
    ...(node.otherTypes === true && { otherTypes: true }),
  };
  const included = (node.include ?? []).flatMap((component) => context.source.components?.[component]?.rules ?? []);
  const view = resolveRules(members, fields, [...included, ...(node.rules ?? [])], context);
  return { ...proseOf(node), name, framing, members, view };
}

function startOf(member: RecordMember): number {
  return fieldsOf([member])[0]?.spec.from ?? 0;
}

function typeMark(
  { name, node, at }: Entry<SourceRecord>,
  shift: number,
  { source, format, diagnostics }: Context,
): Mark | undefined {
  if (node.type == null) return undefined;
  const typeAt = node.typeAt ?? source.typeAt;
  const { from, to } =
    format.delimiter !== undefined
      ? format.typeAt
      : typeAt == null
        ? { from: shift + 1, to: shift + Math.max(1, node.type.length) }
        : placeOf({ name: "The type", node: typeAt, at }, shift + 1, shift, diagnostics);
  const value = node.type.trimEnd();
  if (!/^[!-~]([ -~]*)$/.test(value) || (format.delimiter !== undefined && /[",;]/.test(value)))
    diagnostics.error(
      locate(node, "type"),
      "invalid-value",
      `The type of ${name} must be printable ASCII, with no blank in front.`,
    );
  else if (format.delimiter === undefined && value.length > to - from + 1)
    diagnostics.error(
      locate(node, "type"),
      "length-mismatch",
      `The type of ${name} is longer than its ${to - from + 1} columns.`,
    );
  return { from, to, values: [value] };
}

/** The fields of the record's components, then its own. */
function fieldEntries(node: SourceRecord, { source, diagnostics }: Context): Entry<SourceField>[] {
  const included = (node.include ?? []).flatMap((name, index) => {
    const component = name === "$replace" ? undefined : source.components?.[name];
    if (component == null)
      diagnostics.error(locate(node.include!, index), "unknown-component", `There is no component "${name}".`, {
        name,
        among: () => entriesOf(source.components).map((each) => each.name),
      });
    return entriesOf(component?.fields);
  });
  const seen = new Set<string>();
  return [...included, ...entriesOf(node.fields)].filter(({ name, at }) => {
    if (seen.has(name))
      diagnostics.error(at, "duplicate-field", `${name} is in this record already, through a component.`);
    return !seen.has(name) && seen.add(name);
  });
}

function selectMarks(node: SourceRecord, members: readonly RecordMember[], { diagnostics }: Context): Mark[] {
  const singles = members.flatMap((member) =>
    member.kind === "field" && member.spec.repeat === undefined ? [member.spec] : [],
  );
  return entriesOf(node.select).flatMap(({ name, node: values, at }) => {
    const spec = singles.find((candidate) => candidate.name === name);
    if (spec !== undefined) return [{ from: spec.from, to: spec.to, values: [values].flat() }];
    diagnostics.error(at, "unknown-field", `This record has no single field "${name}".`, {
      name,
      among: () => singles.map((each) => each.name),
    });
    return [];
  });
}

function recordCountOf(
  { name, node }: Entry<SourceRecord>,
  fields: readonly Entry<SourceField>[],
  members: readonly RecordMember[],
  { diagnostics }: Context,
): string | undefined {
  const [counter, second] = fields.filter((field) => field.node.countsRecords === true);
  const stray = node.role == null ? counter : second;
  if (stray !== undefined)
    diagnostics.error(
      locateKey(stray.node, "countsRecords"),
      "misplaced-key",
      `${name} must be a header or a trailer, with one count of records.`,
    );
  return members.find((member) => member.kind === "field" && member.spec.name === counter?.name)?.property;
}

function checkRole({ name, node, at }: Entry<SourceRecord>, marked: boolean, { format, diagnostics }: Context): void {
  if (node.otherTypes === true && (marked || node.role != null || node.prefix != null))
    diagnostics.error(
      locateKey(node, "otherTypes"),
      "misplaced-key",
      `${name} takes the types that no record has, so it has no type, select, prefix or role.`,
    );
  if (!marked && node.otherTypes !== true && node.role !== "header" && node.select == null && !isDamaged(node))
    diagnostics.error(
      at,
      "missing-key",
      `Nothing tells ${name} from other records.`,
      'Give it a "type" or a "select".',
    );
  if (node.required === true && node.role == null)
    diagnostics.error(locateKey(node, "required"), "misplaced-key", "Only a header or a trailer can be required.");
  if (node.prefix != null && (format.delimiter !== undefined || !/^[!-~]+$/.test(node.prefix)))
    diagnostics.error(
      locate(node, "prefix"),
      "invalid-value",
      "A prefix is printable ASCII without blanks, in a fixed-width format.",
    );
}

function lengthsOf(
  { name, node }: Entry<SourceRecord>,
  spans: readonly Span[],
  blocks: ReadonlySet<Span>,
  { source, format, diagnostics }: Context,
): Pick<Framing, "length" | "maxLength"> {
  const end = endOf(spans);
  if (format.delimiter !== undefined) return { length: end };
  const shift = node.prefix?.length ?? 0;
  if (node.length == null) return { length: Math.max(end, (source.length ?? 0) + shift) };
  const length = node.length + shift;
  const beyond = spans.find((span) => span.to > length && !(blocks.has(span) && span.from > length));
  if (beyond !== undefined) {
    const fault = `${name} has the length ${node.length}, but ${beyond.name} ends in column ${beyond.to - shift}.`;
    diagnostics.error(locate(node, "length"), "length-mismatch", fault);
  }
  return end > length ? { length, maxLength: end } : { length };
}
