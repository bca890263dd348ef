import type { Placement } from "../../../src/fix/field.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type SourceLayout, type SourceMember, type Table, rowsOf } from "../../source/fix-source.js";
import { locate } from "../../source/location.js";
import { type Expander, type Expansion, type Line, enclosingUses } from "./expansion.js";
import type { FieldTable, Writable } from "./field-table.js";
import type { Field, Group, Layout, Member, Rule } from "./fix-model.js";
import { RULE_KEYS } from "../rules/kinds.js";
import { type Neighbours, layoutRules } from "../rules/layout-rules.js";
import { arrange } from "./member-order.js";
import { RESERVED_PROPERTIES, settleNames } from "../../source/names.js";
import { resolveMember } from "./resolve-member.js";

/** A rule takes about as long to resolve and to word as this many members. */
const MEMBERS_PER_RULE = 10;

/** A list of members that goes into a layout. */
export interface Part {
  readonly source: SourceLayout;
  readonly placementOf: (line: Line) => Placement;
}

/** What a list of members holds, at any depth. */
interface Traits {
  /** Something differs by sender. */
  sided: boolean;
  /** A condition may look outside the list. */
  conditional: boolean;
  size: number;
}

interface Surroundings extends Neighbours {
  readonly sender: Sender;
  /** Rules wait here until every member that they could name exists. */
  readonly pending: (() => void)[];
}

/** Turns lists of members into layouts. */
export class LayoutResolver {
  readonly #expander: Expander;
  readonly #fields: FieldTable;
  readonly #diagnostics: Diagnostics;
  readonly #sharedGroups = new Map<object, { group: Group; size: number }>();
  readonly #traits = new Map<object, Traits>();

  constructor(expander: Expander, fields: FieldTable, diagnostics: Diagnostics) {
    this.#expander = expander;
    this.#fields = fields;
    this.#diagnostics = diagnostics;
  }

  /** `header` is `undefined` for the header itself. */
  resolve(parts: readonly Part[], sender: Sender, header: readonly Member[] | undefined): Layout {
    this.requireRoom(parts.map(({ source }) => source.fields));
    const pending: (() => void)[] = [];
    const layout = this.#layout(parts, { sender, header, outer: [], path: [], pending }, false);
    for (const resolveRules of pending) resolveRules();
    return layout;
  }

  /** Refuses lists that together unfold into too much, before any is unfolded. */
  requireRoom(tables: readonly (Table<SourceMember> | null | undefined)[]): void {
    let size = 0;
    for (const table of tables)
      if (table != null) this.#expander.budget.requireRoom((size += this.traitsOf(table).size), locate(table));
  }

  traitsOf(table: Table<SourceMember> | null | undefined, depth = 0): Traits {
    const traits = this.#traits.get(table ?? this) ?? { sided: false, conditional: false, size: 0 };
    if (table == null || this.#traits.has(table) || depth > this.#expander.maxNesting) return traits;
    this.#traits.set(table, traits);
    for (const [name, member] of rowsOf(table)) {
      const component = this.#expander.componentOf(name, member);
      const inner = [member.fields, component?.fields].map((fields) => this.traitsOf(fields, depth + 1));
      const conditions = [...RULE_KEYS.map((key) => member[key]), member.rules?.[0], component?.rules?.[0]];
      traits.size += inner.reduce((sum, { size }) => sum + size, 1);
      traits.sided ||= member.from != null || inner.some(({ sided }) => sided);
      traits.conditional ||=
        conditions.some((condition) => typeof condition === "object") || inner.some(({ conditional }) => conditional);
    }
    return traits;
  }

  #layout(parts: readonly Part[], around: Surroundings, isEntry: boolean): Layout {
    const members: Writable<Member>[] = [];
    const rules: Rule[] = [];
    const expansions: Expansion[] = [];
    const memberOf = new Map<Line, Member>();
    // A data field is also listed under its length field: two data fields with one length could not be told apart.
    const byTag = new Map<number | Field, Writable<Member>>();
    const inside = { ...around, outer: [members, ...around.outer] };
    for (const { source, placementOf } of parts) {
      const expansion = this.#expander.expand(source, around.sender, around.path);
      const lengthTags = new Set(expansion.lines.map(({ definition }) => definition.field.lengthField?.tag));
      for (const line of expansion.lines) {
        const { tag } = line.definition.field;
        if (lengthTags.has(tag)) continue;
        const member = this.#addMember(line, placementOf(line), isEntry && byTag.size === 0, byTag, inside);
        memberOf.set(line, member);
      }
      expansions.push(expansion);
    }
    const forbidden = new Set(expansions.flatMap((expansion) => [...expansion.forbidden]));
    for (const member of arrange([...new Set(byTag.values())], isEntry)) members.push(member);
    this.#settleGroupNames(members);
    around.pending.push(() => {
      const context = { fields: this.#fields, diagnostics: this.#diagnostics, budget: this.#expander.budget };
      for (const rule of layoutRules(expansions, forbidden, memberOf, inside, context)) rules.push(rule);
      const [first] = memberOf.keys();
      if (first !== undefined) context.budget.spend(rules.length * MEMBERS_PER_RULE, first.at);
    });
    return { members, rules, forbiddenTags: [...forbidden].filter((tag) => !byTag.has(tag)) };
  }

  #addMember(
    line: Line,
    placement: Placement,
    startsEntry: boolean,
    byTag: Map<number | Field, Writable<Member>>,
    inside: Surroundings,
  ): Member {
    const { definition, source, at } = line;
    const { field } = definition;
    const uses = enclosingUses(line.component);
    const required = startsEntry || (source.required === true && uses.every((use) => use.source.required === true));
    const earlier = byTag.get(field.tag) ?? (field.lengthField && byTag.get(field.lengthField));
    if (earlier !== undefined) {
      this.#diagnostics.warning(
        at,
        "duplicate-member",
        `${field.name} (${field.tag}) reaches this list twice. It is one member.`,
      );
      earlier.required ||= required;
      return earlier;
    }
    const group =
      source.fields == null
        ? undefined
        : this.#group(line, { ...inside, path: [...inside.path, ...uses.map(({ name }) => name)] });
    const member = resolveMember(
      definition,
      source,
      { required, placement, component: uses[0]?.name, group },
      this.#fields,
      this.#diagnostics,
    );
    byTag.set(field.tag, member).set(field.lengthField ?? field.tag, member);
    return member;
  }

  #group({ definition, source, at }: Line, around: Surroundings): Group | undefined {
    if (this.#expander.isTooDeep(around.path, at)) return undefined;
    const { sided, conditional } = this.traitsOf(source.fields);
    const isShareable = !sided && !conditional && (source.rules ?? []).length === 0;
    const { budget } = this.#expander;
    const shared = isShareable ? this.#sharedGroups.get(source) : undefined;
    // A shared group counts at each use, since a page or an export writes it out each time.
    budget.spend(shared?.size ?? 0, at);
    let group = shared?.group;
    if (group === undefined) {
      const spentBefore = budget.spent;
      const layout = this.#layout(
        [{ source, placementOf: () => "body" }],
        { ...around, path: [...around.path, ""] },
        true,
      );
      group = { ...layout, detached: source.detached === true };
      if (isShareable) this.#sharedGroups.set(source, { group, size: budget.spent - spentBefore });
    }
    if (group.members.length > 0) return group;
    this.#diagnostics.slip(
      at,
      "empty-group",
      `The group ${definition.field.name} has no members.`,
      "Its count is read as a plain number.",
    );
    return undefined;
  }

  /** A group is named without its "No", unless a neighbour has that name. */
  #settleGroupNames(members: readonly Writable<Member>[]): void {
    const groups = members.filter(({ group }) => group !== undefined).sort((a, b) => a.field.tag - b.field.tag);
    if (groups.length === 0) return;
    const names = settleNames(groups, {
      reserved: [
        ...RESERVED_PROPERTIES,
        ...members.filter(({ group }) => group === undefined).map(({ property }) => property),
      ],
      wanted: ({ property }) => property,
      fallback: ({ field }) => this.#fields.of(field).property,
    });
    for (const [member, name] of names) member.property = name;
  }
}
