import { FRAMING_TAGS } from "../../../src/fix/tags.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import {
  type FixSource,
  type SourceLayout,
  type SourceMember,
  type SourceRule,
  type Table,
  rowsOf,
} from "../../source/fix-source.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import type { Definition, FieldTable } from "./field-table.js";
import { mergeMember, mergeMembers } from "./fix-merge.js";
import type { MemberBudget } from "../member-budget.js";

/** One use of a component. */
export interface ComponentUse {
  readonly name: string;
  readonly source: SourceMember;
  readonly parent: ComponentUse | undefined;
}

/** A field or group as a list names it, directly or through components. */
export interface Line {
  readonly definition: Definition;
  readonly source: SourceMember;
  readonly at: Location;
  readonly component: ComponentUse | undefined;
}

export interface Expansion {
  readonly lines: Line[];
  readonly rules: { readonly source: SourceRule; readonly component: ComponentUse | undefined }[];
  readonly components: Map<string, ComponentUse>;
  /** Tags that are listed as forbidden for this sender. */
  readonly forbidden: Set<number>;
}

export function enclosingUses(use: ComponentUse | undefined): ComponentUse[] {
  return use === undefined ? [] : [...enclosingUses(use.parent), use];
}

/** Flattens a list of members for one sender: components give way to their members. Groups are left closed. */
export class Expander {
  readonly budget: MemberBudget;
  readonly maxNesting: number;
  readonly #components: Table<SourceLayout>;
  readonly #fields: FieldTable;
  readonly #diagnostics: Diagnostics;

  constructor(
    source: FixSource,
    fields: FieldTable,
    diagnostics: Diagnostics,
    budget: MemberBudget,
    maxNesting: number,
  ) {
    this.budget = budget;
    this.#components = source.components ?? (Object.create(null) as Table<SourceLayout>);
    this.#fields = fields;
    this.#diagnostics = diagnostics;
    this.maxNesting = maxNesting;
  }

  /** `path` names the components and groups that lie around this list. */
  expand(layout: SourceLayout, sender: Sender, path: readonly string[]): Expansion {
    const expansion: Expansion = { lines: [], rules: [], components: new Map(), forbidden: new Set() };
    this.#addLayout(expansion, layout, sender, path, undefined);
    return expansion;
  }

  /** The component that a line stands for, if any. */
  componentOf(name: string, source: SourceMember): SourceLayout | undefined {
    if (source.component == null && this.#fields.find(name) !== undefined) return undefined;
    return name === "$replace" ? undefined : (this.#components[source.component ?? name] ?? undefined);
  }

  isTooDeep(path: readonly string[], at: Location): boolean {
    if (path.length < this.maxNesting) return false;
    this.#diagnostics.error(
      at,
      "limit-exceeded",
      `Groups and components are nested deeper than maxNesting (${this.maxNesting}).`,
    );
    return true;
  }

  #addLayout(
    expansion: Expansion,
    layout: SourceLayout,
    sender: Sender,
    path: readonly string[],
    component: ComponentUse | undefined,
  ): void {
    for (const [name, stated] of rowsOf(layout.fields)) {
      const sided = stated.from?.[sender];
      const source = sided == null ? stated : mergeMember(stated, sided);
      const at = locateKey(layout.fields!, name);
      this.budget.spend(1, at);
      const content = this.componentOf(name, source);
      const definition = source.component == null ? this.#fields.find(name) : undefined;
      if (content !== undefined) {
        if (source.forbidden !== true)
          this.#addComponent(
            expansion,
            { name: source.component ?? name, source, parent: component },
            content,
            sender,
            path,
            at,
          );
      } else if (definition === undefined) this.#refuseUnknown(source.component ?? name, source, at);
      else if (source.forbidden === true) expansion.forbidden.add(definition.field.tag);
      else if (!FRAMING_TAGS.has(definition.field.tag)) expansion.lines.push({ definition, source, at, component });
    }
    for (const source of layout.rules ?? []) {
      this.budget.spend(1, locate(source));
      expansion.rules.push({ source, component });
    }
  }

  #addComponent(
    expansion: Expansion,
    use: ComponentUse,
    content: SourceLayout,
    sender: Sender,
    path: readonly string[],
    at: Location,
  ): void {
    const { name, source } = use;
    if (path.includes(name))
      return this.#diagnostics.error(at, "component-cycle", `The component ${name} contains itself.`);
    if (this.isTooDeep(path, at)) return;
    if (expansion.components.has(name)) {
      return this.#diagnostics.warning(
        at,
        "duplicate-member",
        `The component ${name} reaches this list twice. Its members are taken once.`,
      );
    }
    expansion.components.set(name, use);
    const fields =
      source.fields == null ? content.fields : mergeMembers(content.fields ?? source.fields, source.fields);
    const rules = [...(content.rules ?? []), ...(source.rules ?? [])];
    this.#addLayout(expansion, { fields: fields ?? null, rules }, sender, [...path, name], use);
  }

  #refuseUnknown(name: string, source: SourceMember, at: Location): void {
    if (this.#fields.isBroken(name)) return;
    const isComponent = source.component != null;
    const components = (): string[] => rowsOf(this.#components).map(([component]) => component);
    const hint = isComponent ? { name, among: components } : this.#fields.adviceOn(name, components);
    const [code, what] = isComponent ? ["unknown-component", "component"] : ["unknown-field", "field"];
    this.#diagnostics.slip(at, code, `There is no ${what} ${name}.`, "It is left out.", hint);
  }
}
