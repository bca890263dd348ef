import type { Message } from "../../model/fix/fix-model.js";
import type { RecordField, RecordType } from "../../model/records/record-model.js";
import { ITEM, type RuleView, fromRuleText, isBlock, toRuleText } from "../../model/records/rule-view.js";
import { type Contents, type Draft, bodyOf } from "./draft.js";
import { Filler } from "./filler.js";
import { breachesOf, repair } from "./search.js";

type Values = Record<string, unknown>;

const OCCASION = { from: "venue", now: new Date("2027-03-05T14:30:30Z"), policy: {} } as const;

/** The values, changed as far as the record's rules ask. Where no way is found they stay, for `validate` to report. */
export function obeyingRules({ name, view }: RecordType, values: Values): Values {
  if (view.rules.length === 0 && view.members.every(({ group }) => !group?.rules.length)) return values;
  const body: Message = {
    ...view,
    name,
    msgType: "",
    from: "both",
    category: "application",
    unknownTags: undefined,
    select: [],
    notes: [],
    errata: [],
  };
  const header = { members: [], rules: [] };
  const draft: Draft = { header, body, contents: contentsOf(view, values), demands: new Map(), overrides: new Map() };
  const filler = new Filler(OCCASION, "latin1", "minimal");
  filler.fill(bodyOf(draft));
  return breachesOf(draft).length === 0 || repair(draft, filler) ? valuesOf(view, draft.contents) : values;
}

function contentsOf({ members }: RuleView, values: Values): Contents {
  const contents: Contents = new Map();
  for (const { field, property, origin, owner, group } of members) {
    const held = (isBlock(owner) ? (values[owner.property] as Values | undefined) : values)?.[property];
    if (group !== undefined) {
      const entries = (held as unknown[]).map((entry) =>
        origin.kind === "field" ? { [ITEM]: entry } : (entry as Values),
      );
      contents.set(
        field.tag,
        entries.map((entry) => contentsOf(group, entry)),
      );
      continue;
    }
    const { spec, fallback } = origin as RecordField;
    const value = (held as string | number | undefined) ?? (isBlock(owner) ? undefined : fallback);
    if (value !== undefined) contents.set(field.tag, toRuleText(spec, value));
  }
  return contents;
}

function valuesOf({ members }: RuleView, contents: Contents): Values {
  const values: Values = {};
  for (const { field, property, origin, owner, group } of members) {
    const content = contents.get(field.tag);
    if (content === undefined) continue;
    const holder = isBlock(owner) ? ((values[owner.property] ??= {}) as Values) : values;
    holder[property] =
      typeof content === "string"
        ? fromRuleText((origin as RecordField).spec, content)
        : content
            .map((entry) => valuesOf(group!, entry))
            .map((entry) => (origin.kind === "field" ? entry[ITEM] : entry));
  }
  return values;
}
