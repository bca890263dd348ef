import { type Limits, limitChecks } from "../../../src/fix/values/limits.js";
import type { Format } from "../../../src/fix/field.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceLimits, SourceValue } from "../../source/fix-source.js";
import { type Location, copyLocated, locate, locateKey, newNode } from "../../source/location.js";
import { isList } from "../../source/field-types.js";
import type { Member, Reference } from "../fix/fix-model.js";
import { lookupBy } from "../fix/lookup.js";
import { LIMIT_KEYS, NO_LIMITS, resolveLimits } from "../limits/resolve-limits.js";
import { isNode } from "../merge.js";
import { COMPARISONS, type Comparison } from "./conditions/compare.js";
import { CONDITION_KINDS } from "./conditions/index.js";
import { describeOperand } from "./english.js";
import type { Sort } from "./kind.js";
import { type Outcome, allOf, anyOf, not } from "./logic.js";
import { asSort, readOperand, readOperands } from "./operand-reader.js";
import { valueOfField } from "./operands/field.js";
import type { Operand } from "./operands/index.js";
import { literalOf } from "./operands/literal.js";
import { FORMAT_OF_SORT } from "./sorts.js";
import type { Vocabulary } from "./vocabulary.js";

const FIELD_TESTS = new Map(Object.values(CONDITION_KINDS).flatMap(({ tests = {} }) => Object.entries(tests)));

const listed = lookupBy((wire: string) => wire);

/** The fields that a condition can see. */
export interface ConditionScope {
  /** Innermost first. */
  readonly layouts: readonly (readonly Member[])[];
  /** `undefined` for the header's own conditions. */
  readonly header: readonly Member[] | undefined;
  /** Whether a field that this layout lacks may be named all the same, and counts as absent. */
  readonly mayLack: (tag: number) => boolean;
  /** For a rule with history: reads the fields of the order that the message is about. */
  readonly order?: ConditionReader;
}

/** Resolves conditions as they are written. A faulty part is reported and counts as false. */
export class ConditionReader {
  readonly diagnostics: Diagnostics;
  readonly scope: ConditionScope;
  readonly #vocabulary: Vocabulary;

  constructor(vocabulary: Vocabulary, diagnostics: Diagnostics, scope: ConditionScope) {
    this.#vocabulary = vocabulary;
    this.diagnostics = diagnostics;
    this.scope = scope;
  }

  read(source: unknown, at: Location): Outcome {
    if (!isNode(source) || Object.keys(source).length === 0)
      return this.refuse(at, 'A condition is an object such as { "OrdType": "Limit" }.');
    if (source["value"] !== undefined && this.#vocabulary.tagOf("value") === undefined) {
      const operand = this.operand(source["value"], locate(source, "value"));
      return (
        operand !== undefined &&
        this.#readTests(
          operand,
          source,
          Object.keys(source).filter((key) => key !== "value"),
        )
      );
    }
    return allOf(Object.keys(source).map((key) => this.#readKey(source, key)));
  }

  /** `undefined` where the field is not here; that has been reported unless it may be lacking. */
  reference(name: string, at: Location): Reference | undefined {
    const { layouts, header = [], mayLack } = this.scope;
    const tag = this.#vocabulary.tagOf(name);
    for (const [scope, members] of [...layouts.entries(), ["header", header] as const]) {
      const member = this.#vocabulary.memberIn(members, name);
      if (member !== undefined) return { member, scope };
    }
    if (this.#vocabulary.isBroken(name) || (tag !== undefined && mayLack(tag))) return undefined;
    const among = (): string[] => [...layouts.flat(), ...header].map(({ field }) => field.name);
    const fault =
      tag === undefined ? `There is no field ${name}.` : `${name} is not a field of this ${this.#vocabulary.holder}.`;
    this.diagnostics.error(at, "unknown-field", fault, { name, among });
    return undefined;
  }

  /** The field has one of the values, or is absent and has one as its default. */
  is(ref: Reference, given: unknown, at: Location): Outcome {
    const { member } = ref;
    if (member.group !== undefined) {
      const counts: unknown[] = [given].flat();
      if (!counts.every(Number.isInteger))
        return this.refuse(at, `${member.field.name} is a group, so its value is a count.`);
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
      const where = this.inside(ref, at)!.read(given, at);
      return where === true ? { kind: "within", ref, limits: { min: "1" } } : where && { kind: "entry", ref, where };
    }
    if (!isList(field.format))
      return this.refuse(at, `"contains" needs a group or a multiple-value field, and ${field.name} is neither.`);
    const values = this.#wires(ref.member, given, at);
    return values.length > 0 && { kind: "contains", ref, values };
  }

  within(ref: Reference, source: SourceLimits): Outcome {
    const { field, group } = ref.member;
    const limits = this.#limits(source, field.name, group === undefined ? field.format : "group");
    return limits === undefined || { kind: "within", ref, limits };
  }

  compare(left: Operand, comparison: Comparison, given: Operand, at: Location): Outcome {
    const right = asSort(given, left.sort) ?? given;
    // Two fields that are no numbers can always be compared as text.
    const areTexts = [left, right].every(({ kind, sort }) => kind === "field" && sort !== "number");
    // A part of a text may hold the digits of a number or a date.
    const hasPart = left.kind === "part" || right.kind === "part";
    return left.sort === right.sort || areTexts || hasPart
      ? { kind: "compare", left, comparison, right }
      : this.refuse(at, `${describeOperand(left)} and ${describeOperand(right)} cannot be compared.`);
  }

  /** `undefined` after reporting a fault, or where a field is rightly lacking. */
  operand(source: unknown, at: Location, sort?: Sort): Operand | undefined {
    return readOperand(source, at, sort, this);
  }

  /** The list of two to `most` operands under `key`. */
  operands(source: Record<string, unknown>, key: string, sort: Sort, most: number): Operand[] | undefined {
    return readOperands(source, key, sort, most, this);
  }

  fieldNamed(name: string, at: Location): Operand | undefined {
    const ref = this.reference(name, at);
    if (ref?.member.group === undefined) return ref && valueOfField(ref);
    return void this.refuse(at, `${name} is a group. The number of its entries is { "count": "${name}" }.`);
  }

  /** The group that is named under `key`. */
  groupAt(source: Record<string, unknown>, key: string): { ref: Reference; inEntry: ConditionReader } | undefined {
    const [name, at] = [source[key], locate(source, key)];
    if (typeof name !== "string") return void this.refuse(at, `"${key}" must name a group.`);
    const ref = this.reference(name, at);
    const inEntry = ref && this.inside(ref, at);
    return inEntry && { ref: ref!, inEntry };
  }

  /** A reader for the conditions on a group's entries. */
  inside({ member: { group, field } }: Reference, at: Location): ConditionReader | undefined {
    if (group === undefined) return void this.refuse(at, `${field.name} is not a group, so it has no entries.`);
    const scope = { ...this.scope, layouts: [group.members, ...this.scope.layouts] };
    return new ConditionReader(this.#vocabulary, this.diagnostics, scope);
  }

  #readKey(source: Record<string, unknown>, key: string): Outcome {
    const [test, at] = [source[key], locate(source, key)];
    if (key === "not") return not(this.read(test, at));
    if (key === "all" || key === "any") {
      if (!Array.isArray(test) || test.length === 0) return this.refuse(at, `"${key}" takes a list of conditions.`);
      return (key === "all" ? allOf : anyOf)(test.map((part, index) => this.read(part, locate(test, index))));
    }
    if (key === "MsgType" && this.scope.header === undefined && !isNode(test))
      return { kind: "msgType", values: [test].flat().map((type) => JSON.stringify(type).replaceAll('"', "")) };
    const ref = this.reference(key, locateKey(source, key));
    if (ref === undefined) return isNode(test) && (test["present"] === false || "not" in test);
    return isNode(test) ? this.#readTests(ref, test, Object.keys(test)) : this.is(ref, test, at);
  }

  /** `subject` is a field, or a computed value. */
  #readTests(subject: Reference | Operand, tests: Record<string, unknown>, keys: readonly string[]): Outcome {
    if (keys.length === 0) return this.refuse(locate(tests), "This tests nothing.");
    const limits = newNode<SourceLimits>(locate(tests));
    const parts = keys.map((key): Outcome => {
      const [given, at] = [tests[key], locate(tests, key)];
      const outcome =
        "member" in subject ? this.#testField(subject, key, given, at) : this.#testValue(subject, key, given, at);
      if (outcome !== undefined) return outcome;
      if ((LIMIT_KEYS as readonly string[]).includes(key)) copyLocated(limits, key, given, tests);
      else {
        const among = [...("member" in subject ? FIELD_TESTS.keys() : []), "not", "equals", ...LIMIT_KEYS];
        this.diagnostics.error(locateKey(tests, key), "unknown-key", `There is no test "${key}".`, {
          name: key,
          among,
        });
      }
      return true;
    });
    return allOf([...parts, "member" in subject ? this.within(subject, limits) : this.#fits(subject, limits)]);
  }

  /** `undefined` for a limit, or a key that is no test. */
  #testField(ref: Reference, key: string, given: unknown, at: Location): Outcome | undefined {
    if (!Object.hasOwn(COMPARISONS, key)) return FIELD_TESTS.get(key)?.(ref, given, at, this);
    const left: Operand =
      ref.member.group === undefined ? valueOfField(ref) : { kind: "count", sort: "number", ref, where: undefined };
    if (isNode(given)) return this.#testValue(left, key, given, at);
    if (key === "equals") return this.is(ref, given, at);
    if (key === "not") return not(this.is(ref, given, at));
    return left.sort === "text" ? undefined : this.#testValue(left, key, given, at);
  }

  #testValue(left: Operand, key: string, given: unknown, at: Location): Outcome | undefined {
    if (!Object.hasOwn(COMPARISONS, key)) return undefined;
    const isEquality = key === "equals" || key === "not";
    if (!isNode(given) && !isEquality && left.sort === "number") return undefined;
    const items: unknown[] = isEquality && Array.isArray(given) && given.length > 0 ? given : [given];
    const parts = items.map((item) => {
      const right = typeof item === "string" ? literalOf(item) : this.operand(item, at);
      return right !== undefined && this.compare(left, key as Comparison, right, at);
    });
    return key === "not" ? allOf(parts) : anyOf(parts);
  }

  #fits(operand: Operand, source: SourceLimits): Outcome {
    const limits = this.#limits(source, describeOperand(operand), FORMAT_OF_SORT[operand.sort]);
    return limits === undefined || { kind: "fits", operand, limits };
  }

  #limits(source: SourceLimits, name: string, format: Format): Limits | undefined {
    const limits = resolveLimits(source, NO_LIMITS, name, format, this.diagnostics);
    return limitChecks(limits).length === 0 ? undefined : limits;
  }

  /** Values that this use of the field does not allow can never be met, and are left out. */
  #wires(member: Member, given: unknown, at: Location): string[] {
    const items: unknown[] = Array.isArray(given) ? given : [given];
    const wires = items.flatMap((item, index) => {
      const place = Array.isArray(given) ? locate(given, index) : at;
      if (typeof item !== "object") return this.#vocabulary.wireOf(member, item as SourceValue, place) ?? [];
      this.refuse(place, `A value of ${member.field.name} is needed here.`);
      return [];
    });
    return [...new Set(wires)].filter(
      (wire) => member.open || member.values === undefined || listed(member.values, wire) !== undefined,
    );
  }

  refuse(at: Location, message: string): false {
    this.diagnostics.error(at, "invalid-condition", message);
    return false;
  }
}
