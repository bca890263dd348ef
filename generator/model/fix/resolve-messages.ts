import type { Sender } from "../../../src/fix/policy.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type FixSource, type SourceMessage, rowsOf } from "../../source/fix-source.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import { isDamaged } from "../../read/schema.js";
import type { Line } from "./expansion.js";
import type { FieldTable, Writable } from "./field-table.js";
import { isList } from "../../source/field-types.js";
import type { FixDictionary, Layout, Member, Message } from "./fix-model.js";
import { proseOf } from "../prose.js";
import type { LayoutResolver } from "./resolve-layout.js";
import { memberWithTag } from "./walk.js";

const SESSION_TYPES = new Set(["0", "1", "2", "3", "4", "5", "A"]);

export interface PlacedMessage {
  readonly message: Writable<Message>;
  readonly at: Location;
}

export interface MessageContext {
  readonly layouts: LayoutResolver;
  readonly fields: FieldTable;
  readonly diagnostics: Diagnostics;
  readonly headerMembers: Readonly<Record<Message["from"], readonly Member[]>>;
}

export function resolveHeaders(source: FixSource, layouts: LayoutResolver): FixDictionary["headers"] {
  const resolve = (sender: Sender): Layout =>
    layouts.resolve(
      [
        { source: { fields: source.header ?? null }, placementOf: () => "header" },
        { source: { fields: source.trailer ?? null }, placementOf: () => "trailer" },
      ],
      sender,
      undefined,
    );
  const client = resolve("client");
  const differs = layouts.traitsOf(source.header).sided || layouts.traitsOf(source.trailer).sided;
  return { client, venue: differs ? resolve("venue") : client };
}

export function resolveMessages(source: FixSource, context: MessageContext): PlacedMessage[] {
  context.layouts.requireRoom(rowsOf(source.messages).flatMap(([, { header, fields }]) => [header, fields]));
  const messages = rowsOf(source.messages).flatMap(([name, message]) =>
    layoutsOf(name, message, locateKey(source.messages!, name), context),
  );
  warnOfTwins(messages, context.diagnostics);
  return messages;
}

function layoutsOf(name: string, source: SourceMessage, at: Location, context: MessageContext): PlacedMessage[] {
  const { layouts, diagnostics } = context;
  const msgType = source.type ?? "";
  if (source.type == null && !isDamaged(source))
    diagnostics.error(at, "missing-type", `${name} is a new message, and needs a "type".`);
  else if (/[^\x20-\x7e]/.test(msgType))
    diagnostics.error(locate(source, "type"), "invalid-value", `The type of ${name} must be printable ASCII.`);
  const from = source.from ?? "both";
  const isSplit = from === "both" && (layouts.traitsOf(source.fields).sided || layouts.traitsOf(source.header).sided);
  const classes: [string, Message["from"]][] = isSplit
    ? [
        [name, "client"],
        [source.venueName ?? `Venue${name}`, "venue"],
      ]
    : [[name, from]];
  return classes.map(([className, sentBy]) => {
    const layout = resolveBody(source, sentBy, context);
    const category = SESSION_TYPES.has(msgType) ? "session" : "application";
    return {
      at,
      message: {
        ...proseOf(source),
        ...layout,
        name: className,
        msgType,
        from: sentBy,
        category,
        unknownTags: source.unknownTags ?? undefined,
        select: resolveSelect(source, layout, context),
      },
    };
  });
}

function resolveBody(source: SourceMessage, from: Message["from"], { layouts, headerMembers }: MessageContext): Layout {
  const general = headerMembers[from];
  const isHeaderField = ({ definition, source: member }: Line): boolean =>
    member.fields == null &&
    (definition.source.header === true || memberWithTag(general, definition.field.tag) !== undefined);
  return layouts.resolve(
    [
      { source: { fields: source.header ?? null }, placementOf: () => "header" },
      { source, placementOf: (line) => (isHeaderField(line) ? "either" : "body") },
    ],
    from === "venue" ? "venue" : "client",
    general,
  );
}

/** A field that picks the layout is required, and takes only the values that pick it. */
function resolveSelect(
  { select }: SourceMessage,
  { members }: Layout,
  { fields, diagnostics }: MessageContext,
): Message["select"] {
  return Object.entries(select ?? {}).flatMap(([name, given]) => {
    const definition = fields.find(name);
    const member = members.find(({ field }) => field === definition?.field) as Writable<Member> | undefined;
    if (definition === undefined || member === undefined || member.group !== undefined || isList(member.field.format)) {
      const hint = { name, among: () => members.map(({ field }) => field.name) };
      diagnostics.error(
        locateKey(select!, name),
        "unknown-field",
        `"select" needs a single-value field of this message, and ${name} is none.`,
        hint,
      );
      return [];
    }
    const values = [
      ...new Set([given].flat().flatMap((value) => fields.wireOf(definition, value, locate(select!, name)) ?? [])),
    ];
    Object.assign(member, {
      required: true,
      open: false,
      union: undefined,
      values,
      constant: values.length === 1 ? values[0] : undefined,
    });
    return [{ member, values }];
  });
}

function warnOfTwins(messages: readonly PlacedMessage[], diagnostics: Diagnostics): void {
  const seen = new Map<string, string>();
  for (const { message, at } of messages.filter(
    ({ message: { select, msgType } }) => select.length === 0 && msgType !== "",
  )) {
    const keys = (message.from === "both" ? ["client", "venue"] : [message.from]).map(
      (sender) => `${sender} ${message.msgType}`,
    );
    const twin = keys.map((key) => seen.get(key)).find((name) => name !== undefined);
    if (twin !== undefined) {
      const fault = `${twin} and ${message.name} are both 35=${message.msgType}. A message is read by the one that fits it better.`;
      diagnostics.warning(at, "ambiguous-layouts", fault, 'Tell them apart with "from" or "select".');
    }
    for (const key of keys) seen.set(key, message.name);
  }
}
