import type { Sender } from "../../../src/fix/policy.js";
import { isList } from "../../source/field-types.js";
import { groupBy } from "../../source/group-by.js";
import { wireSuffix } from "../../source/names.js";
import { type SourceMessage, type Table, rowsOf } from "../../source/fix-source.js";
import { located, newNode, setLocated } from "../../source/location.js";
import { SESSION_MESSAGES } from "../quickfix/dictionary.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import { type Names, conditionOf } from "./conditions.js";
import type { FieldReader } from "./fields.js";
import type { MemberReader } from "./members.js";
import { BASE, type Repository, attribute, docOf, freeKey, isUnsupported } from "./repository.js";
import { expressionOf } from "./rules.js";
import { type Scopes, referencesOf } from "./scopes.js";
import { Inexpressible } from "./score.js";
import { type Marks, marksOf, selectionOf } from "./selection.js";
import { sendersOfFlows } from "./senders.js";

export interface MessageContext {
  readonly repository: Repository;
  readonly fields: FieldReader;
  readonly scopes: Scopes;
  readonly members: MemberReader;
  /** The header and the trailer in every scenario. */
  readonly framing: ReadonlySet<XmlElement>;
  /** The header that all messages share. */
  readonly header: XmlElement | undefined;
  readonly trailer: XmlElement | undefined;
}

interface Draft {
  readonly element: XmlElement;
  readonly source: SourceMessage;
  readonly marks: Marks;
}

export function readMessages(context: MessageContext): Table<SourceMessage> {
  const { repository } = context;
  const senders = sendersOfFlows(repository);
  const table = newNode<Table<SourceMessage>>(repository.root.at);
  const supported = repository.items("message").filter((element) => !isUnsupported(element));
  for (const [type, elements] of groupBy(supported, (element) => attribute(element, "msgtype"))) {
    if (type === undefined) {
      for (const element of elements)
        repository.diagnostics.warning(
          element.at,
          "missing-type",
          `${repository.variantName(element)} has no msgType. It is left out.`,
        );
      continue;
    }
    // Both sides send a session message, whichever flow the file puts its only layout in.
    const isShared = SESSION_MESSAGES.has(type) && elements.length === 1;
    const drafts = elements.map((element) =>
      draftOf(element, type, isShared ? undefined : senders.get(attribute(element, "flow")), context),
    );
    for (const draft of drafts) addSelection(draft, drafts, repository);
    const inherited = context.header === undefined ? SESSION_MESSAGES.get(type) : undefined;
    for (const [index, { element, source }] of drafts.entries()) {
      const key = keyOf(element, type, table, repository);
      if (index === 0 && inherited !== undefined && inherited !== key) source.renames = inherited;
      setLocated(table, key, source, element.at);
    }
  }
  return table;
}

function keyOf(element: XmlElement, type: string, table: Table<SourceMessage>, repository: Repository): string {
  const name = repository.variantName(element);
  if (!(name in table)) return name;
  const key = freeKey(`${name}_${wireSuffix(type)}`, (candidate) => candidate in table);
  repository.diagnostics.warning(
    element.at,
    "duplicate-name",
    `More than one message is called ${name}. This one is called ${key}.`,
  );
  return key;
}

function draftOf(element: XmlElement, type: string, from: Sender | undefined, context: MessageContext): Draft {
  const { repository, members, scopes, framing, header, trailer } = context;
  const structure = childrenNamed(element, "structure")[0] ?? element;
  const blockOf = (reference: XmlElement): XmlElement | undefined =>
    reference.name === "componentref" ? repository.components.referredTo(reference) : undefined;
  const references = referencesOf(structure);
  const ownHeader = references
    .map(blockOf)
    .find((block) => block !== header && attribute(block, "id") === attribute(header, "id"));
  const names = scopes.namesIn([structure, ...[header, trailer].flatMap((block) => block ?? [])]);
  const layout = members.layout(
    structure,
    names,
    references.filter((reference) => !framing.has(blockOf(reference)!)),
  );
  const source = located<SourceMessage>(
    {
      $replace: true,
      type,
      from,
      doc: docOf(element),
      header: ownHeader && members.layout(ownHeader, names).fields,
      ...layout,
      ...statedSelection(element, names, layout.rules, context),
    },
    element.at,
  );
  const isSingle = (name: string): boolean => !isList(context.fields.named(name)?.format ?? "list");
  return { element, source, marks: marksOf(rowsOf(layout.fields).filter(([name]) => isSingle(name))) };
}

/** Version 1.1 lets a scenario say when it applies. */
function statedSelection(
  message: XmlElement,
  names: Names,
  rules: readonly object[],
  { repository, fields, scopes }: MessageContext,
): object {
  const text = expressionOf(message);
  if (text === undefined) return {};
  const own = childrenNamed(message, "structure")
    .flatMap(referencesOf)
    .map((reference) => scopes.fieldOf(reference));
  try {
    const condition = conditionOf(text, names);
    const isSelection = Object.entries(condition).every(([name, test]) => {
      const field = fields.named(name);
      return (
        field !== undefined &&
        own.includes(field) &&
        !isList(field.format) &&
        [test].flat().every((value) => typeof value === "string")
      );
    });
    // The decoder chooses the layout with the fewest problems, so a rule can stand in for a `select`.
    return isSelection
      ? { select: condition }
      : { rules: [...rules, { must: condition, at: own.find((field) => field !== undefined)?.name }] };
  } catch (error) {
    if (!(error instanceof Inexpressible)) throw error;
    repository.diagnostics.warning(
      message.at,
      "unchecked-rule",
      `The condition of this scenario is kept as a note and not checked, since ${error.message}.`,
    );
    return { notes: `This scenario applies when ${text}.` };
  }
}

/** The base scenario takes what no other selects. */
function addSelection({ element, source, marks }: Draft, drafts: readonly Draft[], repository: Repository): void {
  if (source.select != null || repository.scenarioOf(element) === BASE) return;
  const rivals = drafts.filter(
    ({ source: other }) => other !== source && (!other.from || !source.from || other.from === source.from),
  );
  const select = selectionOf(
    marks,
    rivals.map((rival) => (repository.scenarioOf(rival.element) === BASE ? new Map() : rival.marks)),
  );
  if (select !== undefined) source.select = located(select, element.at);
}
