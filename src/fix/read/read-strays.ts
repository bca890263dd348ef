import { FRAMING_TAGS } from "../tags.js";
import type { Field } from "../field.js";
import { METHOD_OF_FORMAT } from "../values/format-method.js";
import type { UnknownField, Values } from "../layout.js";
import { END, MALFORMED } from "./no-tag.js";
import type { Reader } from "./reader.js";
import { quoteValue } from "../../text/wording.js";

/** Reads any member by its format, where no generated `case` does. */
function readMember(reader: Reader, field: Field): unknown {
  const value = (reader[METHOD_OF_FORMAT[field.format]] as (field: Field) => unknown).call(reader, field);
  reader.settle();
  return value;
}

/** Deals with a field that belongs to the scope at hand, but is repeated or lacks what must come before it. */
export function readDisplaced(reader: Reader): void {
  const { tag, report } = reader;
  const { layout, values = {} } = report.scope;
  const owner = layout.ownerOf(tag)!;
  const path = report.scope.pathTo(owner.property);
  if (layout.byTag(tag) === undefined) {
    const label = labelOf(reader, tag);
    if (values[owner.property] === undefined) {
      report.fault("required-tag-missing", owner, `${owner.label} is required before ${label}`);
    } else report.add("group-out-of-order", tag, path, `${label} stands apart from its group, ${owner.label}`);
    reader.skip();
  } else if (values[owner.property] !== undefined) {
    report.add("duplicate-tag", tag, path, `${labelOf(reader, tag)} appears more than once`);
    readMemberOrBareData(reader, owner);
  } else values[owner.property] = readMemberOrBareData(reader, owner);
}

function readMemberOrBareData(reader: Reader, field: Field): unknown {
  if (reader.tag === field.firstTag) return readMember(reader, field);
  const rule = `The length (${field.firstTag}) is required right before ${field.label}`;
  reader.report.fault("required-tag-missing", field, rule, field.firstTag);
  return reader.bareData();
}

/** Reads fields up to the next one that the message knows, and gives those with a well-formed tag. */
export function readUnknownRun(reader: Reader): UnknownField[] {
  const { report, route } = reader;
  const unknown: UnknownField[] = [];
  do {
    const { tag } = reader;
    const value = reader.skip();
    if (tag === MALFORMED) refuseMalformed(reader, value);
    else if (FRAMING_TAGS.has(tag)) {
      report.add("tag-out-of-order", tag, "", `Tag ${tag} frames the message, and may not appear inside it`);
    } else {
      unknown.push({ tag, value });
      if (!route.tolerates(tag)) refuseUnknown(reader, tag);
      else if (value === "") report.add("tag-without-value", tag, "", `${labelOf(reader, tag)} has no value`);
    }
  } while (reader.tag !== END && !route.isKnown(reader.tag));
  return unknown;
}

export function keepUnknown(target: Values, fields: readonly UnknownField[]): void {
  for (const field of fields) ((target["unknownFields"] ??= []) as UnknownField[]).push(field);
}

function refuseUnknown(reader: Reader, tag: number): void {
  const { report, route } = reader;
  if (route.tagNames[tag] === undefined) report.add("undefined-tag", tag, "", `Tag ${tag} is not in the dictionary`);
  else
    report.add(
      "tag-not-defined-for-message",
      tag,
      "",
      `${labelOf(reader, tag)} is not a field of ${route.layout.kind}`,
    );
}

function refuseMalformed(reader: Reader, field: string): void {
  const equals = field.indexOf("=");
  const tagText = field.slice(0, Math.max(equals, 0));
  const tag = /^-?\d{1,15}$/.test(tagText) ? Number(tagText) : undefined;
  // Without "=" the text may be the tail of a secret, so it is not quoted.
  const fault = equals < 0 ? 'A field has no "="' : `${quoteValue(tagText)} is not a valid tag number`;
  reader.report.add("invalid-tag-number", tag, "", fault);
}

function labelOf(reader: Reader, tag: number): string {
  const name = reader.route.tagNames[tag];
  return name === undefined ? `Tag ${tag}` : `${name} (${tag})`;
}
