import { wireSuffix } from "../../source/names.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { FixSource, SourceLayout, SourceMessage, Table } from "../../source/fix-source.js";
import { type Location, locate, newNode, placed, setLocated } from "../../source/location.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import { nameOf, pairDataFields, readFields } from "./fields.js";
import { MemberReader } from "./members.js";
import { type FixVersion, versionOf } from "./version.js";

/** The standard bases' names for the session messages. */
export const SESSION_MESSAGES = new Map(
  Object.entries({
    0: "Heartbeat",
    1: "TestRequest",
    2: "ResendRequest",
    3: "Reject",
    4: "SequenceReset",
    5: "Logout",
    A: "Logon",
  }),
);

/** Turns a QuickFIX XML dictionary into the source form. */
export function readQuickFix(root: XmlElement, diagnostics: Diagnostics): FixSource {
  const section = (name: string, item: string): XmlElement[] =>
    childrenNamed(root, name).flatMap((parent) => childrenNamed(parent, item));
  const definitions = section("fields", "field");
  const components = section("components", "component");
  const version = versionOf(root, definitions);
  const fields = readFields(definitions, root.at, version.early, diagnostics);
  const members = new MemberReader(root, fields, new Set(components.map(nameOf)), diagnostics);
  const source = Object.assign(newNode<FixSource>(root.at), { fields: fields.table }, versionKeys(version, root.at));

  const [header] = childrenNamed(root, "header");
  const [trailer] = childrenNamed(root, "trailer");
  const needsBase = header === undefined || header.children.length === 0;
  if (needsBase) source.extends = version.base;
  else source.header = members.layout(header).fields ?? null;
  if (trailer !== undefined && trailer.children.length > 0) source.trailer = members.layout(trailer).fields ?? null;
  source.components = readComponents(components, members, root.at, diagnostics);
  source.messages = readMessages(section("messages", "message"), members, root.at, needsBase, diagnostics);
  pairDataFields(fields, members.predecessors, (name) =>
    diagnostics.warning(
      locate(fields.table, name),
      "unpaired-data",
      `No field carries the length of ${name}. It is read as String.`,
    ),
  );
  return source;
}

export function versionKeys({ beginString, applVerId, early }: FixVersion, at: Location): FixSource {
  const node = <Keys extends object>(keys: Keys): Keys => Object.assign(newNode(at), keys);
  return {
    ...(beginString !== undefined && { beginString }),
    ...(applVerId !== undefined && { session: node({ applVerId }) }),
    ...(early && {
      session: node({ infinity: 999999 }),
      // Engines send fractions under these versions too, though the standard has none.
      types: node({ UTCTimestamp: node({ precision: placed([0, 3, 6, 9], at) }) }),
    }),
  };
}

function readComponents(
  elements: readonly XmlElement[],
  members: MemberReader,
  at: Location,
  diagnostics: Diagnostics,
): Table<SourceLayout> {
  const table = newNode<Table<SourceLayout>>(at);
  for (const element of elements) {
    const name = nameOf(element);
    if (name in table)
      diagnostics.warning(element.at, "duplicate-name", `The component ${name} is defined again. The first is kept.`);
    else setLocated(table, name, Object.assign(newNode(element.at), members.layout(element)), element.at);
  }
  return table;
}

function readMessages(
  elements: readonly XmlElement[],
  members: MemberReader,
  at: Location,
  hasBase: boolean,
  diagnostics: Diagnostics,
): Table<SourceMessage> {
  const table = newNode<Table<SourceMessage>>(at);
  const typeOf = (element: XmlElement): string => element.attributes.get("msgtype") ?? "";
  const nameFor = (element: XmlElement): string => nameOf(element) || `Message_${wireSuffix(typeOf(element))}`;
  // Of messages that share a name, the lowest type keeps it, whatever their order.
  const keeper = new Map<string, string>();
  for (const element of elements) {
    const lowest = keeper.get(nameFor(element));
    if (lowest === undefined || typeOf(element) < lowest) keeper.set(nameFor(element), typeOf(element));
  }
  const types = new Set<string>();
  for (const element of elements) {
    const [name, type] = [nameFor(element), typeOf(element)];
    if (type === "") {
      diagnostics.warning(element.at, "missing-type", `${name} has no msgtype. It is left out.`);
      continue;
    }
    let key = keeper.get(name) === type ? name : `${name}_${wireSuffix(type)}`;
    for (let count = 2, stem = key; key in table; count++) key = `${stem}_${count}`;
    if (key !== name)
      diagnostics.warning(
        element.at,
        "duplicate-name",
        `More than one message is called ${name}. This one is called ${key}.`,
      );
    const inherited = hasBase && !types.has(type) ? SESSION_MESSAGES.get(type) : undefined;
    const message = Object.assign(
      newNode<SourceMessage>(element.at),
      { $replace: true, type },
      members.layout(element),
    );
    if (inherited !== undefined && inherited !== key) message.renames = inherited;
    setLocated(table, key, message, element.at);
    types.add(type);
  }
  return table;
}
