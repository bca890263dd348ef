import { limitChecks } from "../../../src/fix/values/limits.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceLimits, SourceValue } from "../../source/fix-source.js";
import { type Location, copyLocated, locate, locateKey, newNode } from "../../source/location.js";
import type { FieldTable } from "../fix/field-table.js";
import { isList, isNumber } from "../../source/field-types.js";
import type { Comparison, Member, Reference } from "../fix/fix-model.js";
import { type Outcome, allOf, anyOf, not } from "./logic.js";
import { lookupBy } from "../fix/lookup.js";
import { isNode } from "../merge.js";
import { LIMIT_KEYS, NO_LIMITS, resolveLimits } from "../limits/resolve-limits.js";
import { memberWithTag } from "../fix/walk.js";

const COMPARISONS: readonly string[] = ["equals", "min", "max", "above", "below"] satisfies Comparison[];
const TESTS = ["present", "contains", "not", "equals", ...LIMIT_KEYS];

const listed = lookupBy((wire: string) => wire);

/** The fields that a condition can see. */
export interface ConditionScope {
  /** Innermost first. */
  readonly layouts: readonly (readonly Member[])[];
  /** `undefined` for the header's own conditions. */
  readonly header: readonly Member[] | undefined;
  /** Whether a field that this layout lacks may be named all the same, and counts as absent. */
  readonly mayLack: (tag: number) => boolean;
}

/** Resolves conditions as they are written. A faulty part is reported and counts as false. */
export class ConditionReader {
  readonly fields: FieldTable;
  readonly diagnostics: Diagnostics;
  readonly #scope: ConditionScope;

  constructor(fields: FieldTable, diagnostics: Diagnostics, scope: ConditionScope) {
    this.fields = fields;
    this.diagnostics = diagnostics;
    this.#scope = scope;
  }

  read(source: unknown, at: Location): Outcome {
    if (!isNode(source) || Object.keys(source).length === 0)
      return this.#refuse(at, 'A condition is an object such as { "OrdType": "Limit" }.');
    return allOf(Object.keys(source).map((key) => this.#readKey(source, key)));
  }

  /** `undefined` where the field is not here; that has been reported unless it may be lacking. */
  reference(name: string, at: Location): Reference | undefined {
    const { layouts, header = [], mayLack } = this.#scope;
    const tag = this.fields.find(name)?.field.tag;
    for (const [scope, members] of [...layouts.entries(), ["header", header] as const]) {
      const member = memberWithTag(members, tag);
      if (member !== undefined) return { member, scope };
    }
    if (this.fields.isBroken(name) || (tag !== undefined && mayLack(tag))) return undefined;
    const among = (): string[] => [...layouts.flat(), ...header].map(({ field }) => field.name);
    const fault = tag === undefined ? `There is no field ${name}.` : `${name} is not a field of this message or entry.`;
    this.diagnostics.error(at, "unknown-field", fault, { name, among });
    return undefined;
  }

  /** The field has one of the values, or is absent and has one as its default. */
  is(ref: Reference, given: unknown, at: Location): Outcome {
    const { member } = ref;
    if (member.group !== undefined) {
      const counts: unknown[] = [given].flat();
      if (!counts.every(Number.isInteger))
        return this.#refuse(at, `${member.field.name} is a group, so its value is a count.`);
      return anyOf(
        counts.map((count) => ({ kind: "within", ref, limits: { min: String(count), max: String(count) } })),
      );
    }
    if (isList(member.field.format)) return this.contains(ref, given, at);
    const values = this.#wires(member, given, at);
    if (values.length === 0) return false;
    const isDefault = member.default !== undefined && values.includes(member.default) && !member.required;
    return anyOf([{ kind: "is", ref, values }, isDefault && not({ kind: "present", ref })]);
  }

  contains(ref: Reference, given: unknown, at: Location): Outcome {
    const { group, field } = ref.member;
    if (group !== undefined) {
      const scope = { ...this.#scope, layouts: [group.members, ...this.#scope.layouts] };
      const where = new ConditionReader(this.fields, this.diagnostics, scope).read(given, at);
      return where === true ? { kind: "within", ref, limits: { min: "1" } } : where && { kind: "entry", ref, where };
    }
    if (!isList(field.format))
      return this.#refuse(at, `"contains" needs a group or a multiple-value field, and ${field.name} is neither.`);
    const values = this.#wires(ref.member, given, at);
    return values.length > 0 && { kind: "contains", ref, values };
  }

  within(ref: Reference, source: SourceLimits): Outcome {
    const { field, group } = ref.member;
    const limits = resolveLimits(
      source,
      NO_LIMITS,
      field.name,
      group === undefined ? field.format : "group",
      this.diagnostics,
    );
    return limitChecks(limits).length === 0 || { kind: "within", ref, limits };
  }

  #readKey(source: Record<string, unknown>, key: string): Outcome {
    const [test, at] = [source[key], locate(source, key)];
    if (key === "not") return not(this.read(test, at));
    if (key === "all" || key === "any") {
      if (!Array.isArray(test) || test.length === 0) return this.#refuse(at, `"${key}" takes a list of conditions.`);
      return (key === "all" ? allOf : anyOf)(test.map((part, index) => this.read(part, locate(test, index))));
    }
    if (key === "MsgType" && this.#scope.header === undefined && !isNode(test))
      return { kind: "msgType", values: [test].flat().map((type) => JSON.stringify(type).replaceAll('"', "")) };
    const ref = this.reference(key, locateKey(source, key));
    if (ref === undefined) return isNode(test) && (test["present"] === false || "not" in test);
    return isNode(test) ? this.#readTests(ref, test) : this.is(ref, test, at);
  }

  #readTests(ref: Reference, tests: Record<string, unknown>): Outcome {
    const limits = newNode<SourceLimits>(locate(tests));
    const parts = Object.entries(tests).map(([key, operand]): Outcome => {
      const at = locate(tests, key);
      if (COMPARISONS.includes(key) && isNode(operand)) return this.#compare(ref, key as Comparison, operand);
      if (key === "equals") return this.is(ref, operand, at);
      if (key === "not") return not(this.is(ref, operand, at));
      if (key === "contains") return this.contains(ref, operand, at);
      if (key === "present") {
        if (typeof operand !== "boolean") return this.#refuse(at, '"present" must be true or false.');
        return operand ? { kind: "present", ref } : not({ kind: "present", ref });
      }
      if (TESTS.includes(key)) copyLocated(limits, key, operand, tests);
      else
        this.diagnostics.error(locateKey(tests, key), "unknown-key", `There is no test "${key}".`, {
          name: key,
          among: TESTS,
        });
      return true;
    });
    return parts.length === 0
      ? this.#refuse(locate(tests), "This tests nothing.")
      : allOf([...parts, this.within(ref, limits)]);
  }

  #compare(ref: Reference, comparison: Comparison, operand: Record<string, unknown>): Outcome {
    const name = operand["field"];
    if (typeof name !== "string")
      return this.#refuse(locate(operand), 'Another field is named as { "field": "OrderQty" }.');
    const other = this.reference(name, locate(operand, "field"));
    if (other === undefined) return false;
    const [a, b] = [ref.member, other.member];
    const comparable =
      a.group === undefined && b.group === undefined && isNumber(a.field.format) === isNumber(b.field.format);
    return comparable
      ? { kind: "compare", ref, comparison, other }
      : this.#refuse(locate(operand), `${a.field.name} and ${name} cannot be compared.`);
  }

  /** Values that this use of the field does not allow can never be met, and are left out. */
  #wires(member: Member, given: unknown, at: Location): string[] {
    const items: unknown[] = Array.isArray(given) ? given : [given];
    const wires = items.flatMap((item, index) => {
      const place = Array.isArray(given) ? locate(given, index) : at;
      if (typeof item !== "object")
        return (
          this.fields.wireOf(this.fields.of(member.field), item as SourceValue, place, member.open || undefined) ?? []
        );
      this.#refuse(place, `A value of ${member.field.name} is needed here.`);
      return [];
    });
    return [...new Set(wires)].filter(
      (wire) => member.open || member.values === undefined || listed(member.values, wire) !== undefined,
    );
  }

  #refuse(at: Location, message: string): false {
    this.diagnostics.error(at, "invalid-condition", message);
    return false;
  }
}
