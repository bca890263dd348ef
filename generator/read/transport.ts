// The session layer of dictionaries in XML, which may leave it to another file or state too little of it.
import { Tag } from "../../src/fix/tags.js";
import { type FixSource, type SourceMember, type Table, rowsOf } from "../source/fix-source.js";
import { locate, located, setLocated } from "../source/location.js";
import { isStandardFile } from "./built-in.js";
import type { Layer } from "./layers.js";
import { standardField } from "./standard-fields.js";

const sourceOf = ({ root }: Layer): FixSource => root;

/** An XML reader names a standard base in `extends` where the file has no header. */
export function lacksHeader(layer: Layer): boolean {
  return layer.file.foreign && sourceOf(layer).extends != null;
}

/** Whether the file has a session layer of its own, so that one without a header needs no standard base. */
export function isTransport(layer: Layer): boolean {
  return (layer.file.foreign || isStandardFile(layer.file.path)) && sourceOf(layer).header != null;
}

/** Puts the files that lack a header below a transport file, whose definitions then hold whichever was named first. */
export function underTransport(layers: readonly Layer[], transport: Layer): Layer[] {
  const applications = layers.filter(lacksHeader);
  const taken = new Set(rowsOf(sourceOf(transport).messages).map(([, { type }]) => type));
  for (const { messages } of applications.map(sourceOf)) {
    for (const [name, message] of rowsOf(messages)) {
      delete message.renames;
      if (taken.has(message.type)) delete messages![name];
    }
  }
  const place = layers.indexOf(transport);
  const later = layers.slice(place);
  return [...layers.slice(0, place), ...later.filter(lacksHeader), ...later.filter((layer) => !lacksHeader(layer))];
}

/**
 * Adds PossDupFlag (43) and OrigSendingTime (122) to a header that lacks them, or a resent message would look new.
 * Other engines accept both whatever their dictionary says.
 */
export function addResendFields(source: FixSource): void {
  const { header, fields } = source;
  if (header == null || fields == null) return;
  const listed = tagsIn(header, source, new Set());
  const at = locate(header);
  for (const tag of [Tag.PossDupFlag, Tag.OrigSendingTime].filter((each) => !listed.includes(each))) {
    const standard = standardField(tag)!;
    let name = rowsOf(fields).find(([, field]) => field.tag === tag)?.[0];
    if (name === undefined) {
      name = standard.name in fields ? `${standard.name}_${tag}` : standard.name;
      setLocated(fields, name, located({ $replace: true, tag, type: standard.definition.type }, at), at);
    }
    setLocated(header, name, located({ required: false }, at), at);
  }
}

function tagsIn(members: Table<SourceMember> | null | undefined, source: FixSource, seen: Set<string>): number[] {
  return rowsOf(members).flatMap(([name, { component }]) => {
    const tag = component == null ? source.fields?.[name]?.tag : undefined;
    if (tag != null) return [tag];
    const inner = component ?? name;
    return seen.has(inner) ? [] : tagsIn(source.components?.[inner]?.fields, source, seen.add(inner));
  });
}
