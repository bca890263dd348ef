import { createHash } from "node:crypto";
import { labelOf } from "../../../model/rules/english.js";
import type { FixDictionary, Group, Layout, Member, Prose, Rule } from "../../../model/fix/fix-model.js";
import { referencesOf } from "../../../model/rules/references.js";
import { typeName } from "../../../source/names.js";
import { type Outline, outlineOf } from "../outline.js";
import { CONDITIONAL, type Link, OPTIONAL, type Presence, REQUIRED, mergedProse } from "../page.js";
import { fieldPath, partPath } from "../paths.js";
import { type Usage, usageOf } from "./usage.js";

export interface Row {
  readonly anchor: string;
  /** The count fields of the enclosing groups, outermost first. */
  readonly within: readonly string[];
  readonly presence: Presence;
  /** Absent where the row stands for a component. */
  readonly field: ShownField | undefined;
  /** The page that has the component's fields, or the group's. */
  readonly part: (Link & { readonly size: number }) | undefined;
}

interface ShownField extends Usage {
  readonly tag: number;
  readonly name: string;
  readonly href: string;
  readonly type: string;
  readonly property: string;
  readonly isGroup: boolean;
  readonly placement: string | undefined;
}

export interface ShownRule extends Prose {
  readonly outline: readonly Outline[];
  readonly anchor: string;
  readonly entryOf: string | undefined;
  /** The tags of the other fields that it names. */
  readonly mentions: readonly number[];
}

export interface Table {
  readonly rows: Row[];
  readonly rules: ShownRule[];
  readonly forbidden: string[];
}

/** A component or a group entry with a page of its own. */
export interface Part extends Link {
  readonly kind: "Component" | "Group entry";
  readonly table: Table;
}

/** A message of the FIX 5.0 standard has up to 4,600 fields. Above this, its larger pieces get pages of their own. */
export const MOST_ROWS = 500;
const SMALLEST_PART = 20;
const PLACES = {
  header: "In the header",
  either: "In the header or the body",
  body: undefined,
  trailer: "In the trailer",
};

const sizes = new WeakMap<Layout, number>();

/** The number of fields, those in groups included. */
export function sizeOf(members: readonly Member[]): number {
  return members.reduce((sum, { group }) => {
    if (group !== undefined && !sizes.has(group)) sizes.set(group, sizeOf(group.members));
    return sum + 1 + (group === undefined ? 0 : sizes.get(group)!);
  }, 0);
}

interface Walk {
  readonly table: Table;
  readonly isLarge: boolean;
  readonly anchor: string;
  readonly within: readonly string[];
}

/** Lays out the field tables of one dictionary, and gathers the parts that they refer to. */
export class Tables {
  readonly #dictionary: FixDictionary;
  readonly #byContent = new Map<string, Part>();
  readonly #byGroup = new Map<Group, Part>();
  readonly #fileNames = new Map<string, number>();

  constructor(dictionary: FixDictionary) {
    this.#dictionary = dictionary;
  }

  get parts(): Part[] {
    return [...this.#byContent.values()];
  }

  /** `anchor` starts the ids of the rows. */
  of(layout: Layout, anchor = "tag"): Table {
    const walk = startWalk(layout.members, anchor);
    this.#addLayout(layout, walk);
    return walk.table;
  }

  #addLayout(layout: Layout, walk: Walk): void {
    for (const run of componentRuns(inWireOrder(layout.members))) {
      if (walk.isLarge && run.length > 1 && sizeOf(run) >= SMALLEST_PART) this.#addComponent(layout, run, walk);
      else this.#addMembers(layout, run, walk);
    }
    for (const tag of layout.forbiddenTags ?? []) {
      const field = this.#dictionary.fields.get(tag);
      const place = walk.within.length === 0 ? "" : ` in ${walk.within.at(-1)}`;
      walk.table.forbidden.push((field === undefined ? `tag ${tag}` : labelOf(field)) + place);
    }
  }

  #addComponent(layout: Layout, run: readonly Member[], { table, anchor, within }: Walk): void {
    const inner = startWalk(run, "tag");
    this.#addMembers(layout, run, inner);
    const { label, href } = this.#partOf("Component", run[0]!.component!, inner.table);
    const presences = run.map((member) => usageOf(layout, member).presence);
    table.rows.push({
      anchor: `${anchor}-${run[0]!.field.tag}`,
      within,
      presence: [REQUIRED, CONDITIONAL].find((presence) => presences.includes(presence)) ?? OPTIONAL,
      field: undefined,
      part: { label, href, size: sizeOf(run) },
    });
  }

  #addMembers(layout: Layout, members: readonly Member[], walk: Walk): void {
    const { table, within } = walk;
    for (const member of members) {
      const { field, group } = member;
      const anchor = `${walk.anchor}-${field.tag}`;
      const size = group === undefined ? 0 : sizeOf([member]) - 1;
      const part = walk.isLarge && size >= SMALLEST_PART ? this.#entryPart(field.name, group!) : undefined;
      const shown = this.#shownField(layout, member);
      const link = part && { label: part.label, href: part.href, size };
      table.rows.push({ anchor, within, presence: shown.presence, field: shown, part: link });
      for (const rule of layout.rules.filter((each) => each.member === member))
        table.rules.push({
          ...mergedProse(rule),
          outline: outlineOf(rule),
          anchor,
          entryOf: within.at(-1),
          mentions: mentionsOf(rule),
        });
      if (group !== undefined && part === undefined)
        this.#addLayout(group, { ...walk, anchor, within: [...within, field.name] });
    }
  }

  #shownField(layout: Layout, member: Member): ShownField {
    const { field, property, group, placement } = member;
    const { tag, name, type } = field;
    const href = fieldPath(this.#dictionary.id, tag);
    const isHeader = Object.values(this.#dictionary.headers).includes(layout);
    const place = isHeader && placement !== "trailer" ? undefined : PLACES[placement];
    return {
      ...usageOf(layout, member),
      tag,
      name,
      href,
      type,
      property,
      isGroup: group !== undefined,
      placement: place,
    };
  }

  #entryPart(countName: string, group: Group): Part {
    if (!this.#byGroup.has(group)) this.#byGroup.set(group, this.#partOf("Group entry", countName, this.of(group)));
    return this.#byGroup.get(group)!;
  }

  /** Messages may narrow a component, so only those that read the same share a page. */
  #partOf(kind: Part["kind"], label: string, table: Table): Part {
    const key = createHash("sha256")
      .update(JSON.stringify([kind, label, table]))
      .digest("base64");
    if (!this.#byContent.has(key)) {
      const name = typeName(label, "Part");
      const count = (this.#fileNames.get(name.toLowerCase()) ?? 0) + 1;
      this.#fileNames.set(name.toLowerCase(), count);
      this.#byContent.set(key, { kind, label, href: partPath(this.#dictionary.id, `${name}-${count}`), table });
    }
    return this.#byContent.get(key)!;
  }
}

function mentionsOf({ kind, text, when, expect, member }: Rule): number[] {
  const fields = [...referencesOf(when), ...(kind === "choice" ? [] : referencesOf(expect))].map(
    (ref) => ref.member.field,
  );
  const named = fields.filter((field) => field !== member.field && text.includes(labelOf(field)));
  return [...new Set(named.map(({ tag }) => tag))];
}

function startWalk(members: readonly Member[], anchor: string): Walk {
  return { table: { rows: [], rules: [], forbidden: [] }, isLarge: sizeOf(members) > MOST_ROWS, anchor, within: [] };
}

function inWireOrder(members: readonly Member[]): Member[] {
  const rank = ({ placement }: Member): number => (placement === "trailer" ? 2 : placement === "body" ? 1 : 0);
  return members.toSorted((a, b) => rank(a) - rank(b));
}

/** Neighbours from one component together, and every other member alone. */
function componentRuns(members: readonly Member[]): Member[][] {
  const runs: Member[][] = [];
  for (const member of members) {
    const last = runs.at(-1);
    if (member.component !== undefined && member.component === last?.[0]!.component) last.push(member);
    else runs.push([member]);
  }
  return runs;
}
