import type { Sender } from "../../../../src/fix/policy.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import { layoutsOf, membersOf } from "../../../model/fix/walk.js";
import { type Part, bracketed, importOf, indented, unionOf } from "../module.js";
import { proseSentences, sentence } from "../prose.js";
import { docComment, quote } from "../quote.js";
import { RUNTIME_IMPORT } from "./layout-code.js";
import { changesType, inputsType, requestsOf } from "./request-types.js";

/** The only file that needs every message, so that a bundle of a few leaves it out. */
export function venueFile(dictionary: FixDictionary): Part[] {
  const { messages, title, version } = dictionary;
  const sentBy = (sender: Sender): Message[] => messages.filter(({ from }) => from === sender || from === "both");
  const logons = { clientLogon: sentBy("client").find(isLogon), venueLogon: sentBy("venue").find(isLogon) };
  const requests = { replace: requestsOf(messages, "replace"), cancel: requestsOf(messages, "cancel") };
  const orders = requestsOf(messages, "order");
  const withInput = [...Object.values(logons), ...orders, ...Object.values(requests).flat()];
  const rules = dictionary.orders === undefined ? [] : ["orders"];
  const imports = messages.flatMap((message) => {
    const { name } = message;
    return importOf(withInput.includes(message) ? [name, `type ${name}Input`] : [name], `./messages/${name}.js`);
  });
  const union = (name: string, doc: string, members: string[]): Part => ({
    type: { name, isExported: true, docs: [doc], type: unionOf(members) },
  });
  const types = {
    client: "ClientMessage",
    venue: "VenueMessage",
    header: "Header",
    headerInput: "HeaderInput",
    ...Object.fromEntries(
      Object.entries(logons).map(([key, logon]) => [
        key,
        logon === undefined ? "object" : `fix.WithWire<${logon.name}Input>`,
      ]),
    ),
    ...(orders.length > 0 && { orders: inputsType(orders) }),
    ...Object.fromEntries(
      Object.entries(requests).flatMap(([key, list]) => (list.length === 0 ? [] : [[key, changesType(list)]])),
    ),
  };
  const classes = bracketed(
    "  messages: [",
    messages.map(({ name }) => name),
    "],",
  ).trimStart();
  return [
    [
      RUNTIME_IMPORT,
      ...importOf(["dialect"], "./dialect.js"),
      ...importOf(["type Header", "type HeaderInput"], "./header.js"),
      ...imports,
      ...importOf(rules, "./orders.js"),
    ].join("\n"),
    union(
      "ClientMessage",
      "What a client may send.",
      sentBy("client").map(({ name }) => name),
    ),
    union(
      "VenueMessage",
      "What the venue may send.",
      sentBy("venue").map(({ name }) => name),
    ),
    { type: { name: "AnyMessage", isExported: true, type: "ClientMessage | VenueMessage" } },
    {
      interface: {
        name: "Types",
        isExported: true,
        properties: Object.entries(types).map(([name, type]) => ({ name, type, isReadonly: true })),
      },
    },
    ["const tagNames = {", ...indented(tagNames(dictionary)), "};"].join("\n"),
    [
      ...docComment([
        sentence(version === undefined ? title : `${title}, version ${version}`),
        ...proseSentences({ ...dictionary, notes: [], errata: [] }),
      ]),
      "export const venue = fix.defineVenue<Types>({",
      ...indented([
        "dialect,",
        `title: ${quote(title)},`,
        ...classes.split("\n"),
        "tagNames,",
        ...rules.map((name) => `${name},`),
      ]),
      "});",
    ].join("\n"),
    "/** Reads one message and checks everything. */\nexport const decode = venue.decode;",
  ];
}

function isLogon({ msgType }: Message): boolean {
  return msgType === "A";
}

/** The fields in use and those that the dictionary itself defines; not all that a standard base offers. */
function tagNames(dictionary: FixDictionary): string[] {
  const used = new Set(membersOf(dictionary).flatMap(({ field }) => [field.tag, field.lengthField?.tag]));
  for (const tag of layoutsOf(dictionary).flatMap(({ forbiddenTags = [] }) => forbiddenTags)) used.add(tag);
  return [...dictionary.fields.values()]
    .filter(({ tag, standard }) => used.has(tag) || !standard)
    .sort((a, b) => a.tag - b.tag)
    .map(({ tag, name }) => `${tag}: ${quote(name)},`);
}
