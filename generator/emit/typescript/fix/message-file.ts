import type { Message } from "../../../model/fix/fix-model.js";
import { type ClassStructure, PURE, type Part, importOf, indented } from "../module.js";
import { proseSentences } from "../prose.js";
import { docsOf, quote } from "../quote.js";
import { breachesType, hasBreaches } from "./breaches.js";
import { casesType } from "./cases.js";
import { type Declarations, declarationsOf } from "./declarations.js";
import type { EntryNames } from "./entry-names.js";
import { RUNTIME_IMPORT, codecOf, memberImports } from "./layout-code.js";

const SENDERS = { client: "the client", venue: "the venue", both: "either side" } as const;

export function messageFile(message: Message, entries: EntryNames): Part[] {
  const { name, select } = message;
  const declarations = declarationsOf(name, message, entries);
  const codec = codecOf(message, entries, { className: name, object: "message" });
  const cases = casesType(message, entries);
  const properties = [
    "dialect",
    `kind: ${quote(name)}`,
    `msgType: ${quote(message.msgType)}`,
    `from: ${quote(message.from)}`,
    `category: ${quote(message.category)}`,
    ...(select.length === 0 ? [] : [`select: [${select.map(({ member }) => `field.${member.property}`).join(", ")}]`]),
    ...(message.unknownTags === undefined ? [] : [`unknownTags: ${quote(message.unknownTags)}`]),
    `create: () => new ${name}(fix.blank)`,
    ...codec.properties,
  ];
  return [
    [
      RUNTIME_IMPORT,
      ...importOf(["dialect"], "../dialect.js"),
      ...importOf(["type Header", "type HeaderInput"], "../header.js"),
      ...memberImports([message], entries, "../"),
    ].join("\n"),
    declarations.input,
    ...breachesType("Breaches", false, message, entries),
    ...cases,
    { class: messageClass(message, declarations, cases.length > 0) },
    ...codec.parts,
    [
      `const layout = ${PURE} fix.defineMessage<${name}>({`,
      ...indented(properties.map((line) => `${line},`)),
      "});",
    ].join("\n"),
  ];
}

function messageClass(message: Message, { properties, needsInput }: Declarations, hasCases: boolean): ClassStructure {
  const { name, msgType } = message;
  const [doc, ...cautions] =
    message.doc === undefined ? [undefined, ...proseSentences(message)] : proseSentences(message);
  const history = message.orders?.rules.flatMap(({ member, text }) => (member === undefined ? [`${text}.`] : [])) ?? [];
  const inputType = `fix.Argument<Given, ${name}Input${hasBreaches(message) ? ", Breaches<fix.Whole<Given>>" : ""}>`;
  return {
    name,
    isExported: true,
    docs: docsOf([doc, `Sent by ${SENDERS[message.from]} as \`35=${msgType}\`.`, ...history, ...cautions]),
    typeParameters: [{ name: "Given", isConst: true, default: `${name}Input` }],
    extends: `fix.Message<Header, HeaderInput${hasCases ? ", Cases" : ""}>`,
    properties: [
      { name: "kind", isReadonly: true, initializer: quote(name) },
      { name: "msgType", isReadonly: true, initializer: quote(msgType) },
      // Each class declares `header` itself. The base class's constructor sees every shape of object, and would be
      // slow.
      { name: "header", isReadonly: true, type: "Header | undefined" },
      ...properties,
    ],
    ctors: [
      {
        parameters: [{ name: "input", type: inputType, hasQuestionToken: !needsInput }],
        statements: ["super();", "fix.fill(this, layout, input);"],
      },
    ],
    getAccessors: [
      { name: "layout", isStatic: true, returnType: `fix.MessageLayout<${name}>`, statements: ["return layout;"] },
    ],
  };
}
