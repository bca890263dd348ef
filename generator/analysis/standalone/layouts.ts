import { FRAMING_TAGS } from "../../../src/fix/tags.js";
import {
  type FixSource,
  type SourceLayout,
  type SourceMember,
  type SourceRule,
  type Table,
  rowsOf,
} from "../../source/fix-source.js";
import type { Definition, FieldTable } from "../../model/fix/field-table.js";
import { isNode } from "../../model/merge.js";
import { LIMIT_KEYS } from "../../model/limits/resolve-limits.js";
import { SERIES_TESTS } from "../../model/rules/conditions/series.js";
import { type Plain, settled, unlessEmpty } from "./plain.js";

const FLAGS = new Set(["required", "forbidden", "detached", "ignored", "asSent"]);
/** On these, `null` lifts what the field's definition says. */
const LIFTABLE = new Set<string>([...LIMIT_KEYS, "default"]);

/** Writes lists of members and their rules, with every field under its present name. */
export class LayoutWriter {
  /** The fields that what was written refers to. */
  readonly named = new Set<Definition>();
  readonly #fields: FieldTable;
  readonly #components: ReadonlyMap<string, SourceLayout>;

  constructor(source: FixSource, fields: FieldTable) {
    this.#fields = fields;
    this.#components = new Map(rowsOf(source.components));
  }

  layout({ fields, rules, ...rest }: SourceLayout): Plain {
    const listed = unlessEmpty((rules ?? []).map((rule) => this.#rule(rule)));
    return { ...(settled(rest) as Plain), fields: this.members(fields), rules: listed };
  }

  /** `amends` marks a list that is laid over another when it is used, so that `false`, `null` and `$replace` count. */
  members(table: Table<SourceMember> | null | undefined, amends = false): Plain {
    const rows = Object.entries(table ?? {}).flatMap(([name, member]) => {
      if (name === "$replace" || member == null) return amends ? [[name, member]] : [];
      if (this.#componentOf(name, member) !== undefined) return [[name, this.#componentUse(name, member, amends)]];
      if (this.#fieldOf(name, member) === undefined) return [];
      return [[this.present(name), this.#member(member, amends, amends)]];
    });
    return Object.fromEntries(rows) as Plain;
  }

  condition(condition: unknown): unknown {
    if (Array.isArray(condition)) return condition.map((part) => this.condition(part));
    if (!isNode(condition)) return condition;
    if (condition["value"] !== undefined && this.#fields.find("value") === undefined) {
      const { value, ...tests } = condition;
      return { value: this.#operand(value), ...(this.#test(tests) as Plain) };
    }
    return Object.fromEntries(
      Object.entries(condition).map(([key, test]) =>
        ["all", "any", "not"].includes(key) ? [key, this.condition(test)] : [this.present(key), this.#test(test)],
      ),
    );
  }

  #test(test: unknown): unknown {
    if (!isNode(test)) return test;
    return mapValues(test, (key, given) => {
      if (key === "contains") return this.condition(given);
      if (key === "entry") return mapValues(given as Plain, (_place, where) => this.condition(where));
      if (key in SERIES_TESTS) return this.#operand(given);
      // Beside a test, a string is a value.
      const compared = (item: unknown): unknown => (isNode(item) ? this.#operand(item) : item);
      return Array.isArray(given) ? given.map(compared) : compared(given);
    });
  }

  /** In an operand, every string but a literal names a field. */
  #operand(operand: unknown): unknown {
    if (typeof operand === "string") return this.present(operand);
    if (Array.isArray(operand)) return operand.map((item) => this.#operand(item));
    if (!isNode(operand)) return operand;
    return mapValues(operand, (key, given) =>
      key === "literal" ? given : key === "where" ? this.condition(given) : this.#operand(given),
    );
  }

  present(name: string): string {
    const definition = this.#fields.find(name);
    if (definition !== undefined) this.named.add(definition);
    return definition?.field.name ?? name;
  }

  #componentUse(name: string, member: SourceMember, amends: boolean): unknown {
    const { component, ...rest } = member;
    const isPlain = component === name && this.#fields.find(name) === undefined;
    return this.#member(isPlain ? rest : member, amends, true);
  }

  #member(member: SourceMember, amends: boolean, innerAmends: boolean): unknown {
    const entries = Object.entries(member).flatMap(([key, value]) => {
      const isSilent =
        key === "$replace" || (value === null && !LIFTABLE.has(key)) || (value === false && FLAGS.has(key));
      const written = isSilent && !amends ? undefined : value && this.#value(key, member, innerAmends);
      return written === undefined ? [] : [[key, written] as const];
    });
    return shortFormOf(entries, amends) ?? Object.fromEntries(entries);
  }

  #value(key: string, member: SourceMember, amends: boolean): unknown {
    switch (key) {
      case "required":
      case "forbidden":
      case "contains":
      case "ignored":
      case "asSent":
      case "order":
        return this.condition(member[key]);
      case "when":
        return member.when!.map((item) => ({ ...item, if: this.condition(item.if) }));
      case "rules":
        return unlessEmpty(member.rules!.map((rule) => this.#rule(rule)));
      case "fields":
        return amends || this.#hasMembers(member) ? this.members(member.fields, amends) : undefined;
      case "from":
        return Object.fromEntries(
          rowsOf(member.from as Table<SourceMember>).map(([sender, sided]) => [
            sender,
            this.#member(sided, true, true),
          ]),
        );
      default:
        return key in SERIES_TESTS
          ? this.#operand(member[key as keyof SourceMember])
          : member[key as keyof SourceMember];
    }
  }

  /** XML may have a group none of whose members is defined. */
  #hasMembers({ fields }: SourceLayout, seen = new Set<SourceLayout>()): boolean {
    return rowsOf(fields).some(([name, member]) => {
      const component = this.#componentOf(name, member);
      if (component === undefined) return this.#fieldOf(name, member) !== undefined;
      return member.fields != null || (!seen.has(component) && this.#hasMembers(component, seen.add(component)));
    });
  }

  #componentOf(name: string, { component }: SourceMember): SourceLayout | undefined {
    return component == null && this.#fields.find(name) !== undefined
      ? undefined
      : this.#components.get(component ?? name);
  }

  #fieldOf(name: string, { component }: SourceMember): Definition | undefined {
    const definition = component == null ? this.#fields.find(name) : undefined;
    return definition === undefined || FRAMING_TAGS.has(definition.field.tag) ? undefined : definition;
  }

  #rule(rule: SourceRule): Plain {
    const rewritten = (key: string, value: unknown): unknown => {
      if (key === "if" || key === "must") return this.condition(value);
      if (key === "at") return this.present(value as string);
      return /oneOf$|^ignored$|^asSent$/i.test(key) ? (value as string[]).map((name) => this.present(name)) : value;
    };
    return Object.fromEntries(Object.entries(rule).map(([key, value]) => [key, rewritten(key, value)]));
  }
}

function mapValues(node: Plain, map: (key: string, value: unknown) => unknown): Plain {
  return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, map(key, value)]));
}

/**
 * The member as one word, such as "required". A word sets both `required` and `forbidden`, so a member that amends
 * another is shortened only if it states both.
 */
function shortFormOf(entries: readonly (readonly [string, unknown])[], amends: boolean): string | undefined {
  const isPresence = entries.every(
    ([key, value]) => (key === "required" || key === "forbidden") && typeof value === "boolean",
  );
  if (!isPresence || (amends && entries.length < 2)) return undefined;
  const stated = entries.filter(([, value]) => value);
  return stated.length > 1 ? undefined : (stated[0]?.[0] ?? "optional");
}
