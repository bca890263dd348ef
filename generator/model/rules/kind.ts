// What the module of a kind of condition or operand gives, and what it is given to work with.
import type { Limits } from "../../../src/fix/values/limits.js";
import type { Location } from "../../source/location.js";
import type { Reference } from "../fix/fix-model.js";
import type { ConditionReader } from "./condition-reader.js";
import type { Condition } from "./conditions/index.js";
import type { Outcome } from "./logic.js";
import type { Operand } from "./operands/index.js";

export interface ConditionKind<Kind> {
  /** The tests of a field that give this kind, by their key. */
  readonly tests?: Readonly<Record<string, TestReader>>;
  references(condition: Kind, within: ReferenceFinder): Reference[];
  english(condition: Kind, words: Words): string;
  /** Expressions that must all be true, each safe to join with `&&`. */
  code(condition: Kind, negated: boolean, code: Code): string[];
  holds(condition: Kind, sample: Sample): boolean;
  /** For a condition that does not come out as wanted: the ways to bring it nearer, best first. */
  steps(condition: Kind, wanted: boolean, sample: Sample): Step[];
}

export type TestReader = (ref: Reference, given: unknown, at: Location, reader: ConditionReader) => Outcome;

/** Operands of one sort can be compared. An instant is a date or a timestamp; a clock is a time of day. */
export type Sort = "number" | "text" | "instant" | "clock";

export interface OperandKind<Kind extends Operand> {
  /** The keys of its object in a dictionary. The first tells the kind. */
  readonly keys: readonly [string, ...string[]];
  /** `undefined` after reporting a fault, or where a field is rightly lacking. */
  read(source: Record<string, unknown>, reader: ConditionReader): Operand | undefined;
  references(operand: Kind, within: ReferenceFinder): Reference[];
  /** A noun phrase. */
  english(operand: Kind, words: Words): string;
  /** An expression, which gives `undefined` where the operand has no value. */
  code(operand: Kind, code: Code): string;
  value(operand: Kind, sample: Sample): string | undefined;
  /** The changes that could give it one of the target values. */
  steps(operand: Kind, targets: readonly string[], sample: Sample): Step[];
}

export interface ReferenceFinder {
  condition(condition: Condition): Reference[];
  operand(operand: Operand): Reference[];
  /** Of references made inside a group's entry, those that lead out of it, as the group's holder sees them. */
  outward(references: readonly Reference[]): Reference[];
}

/** Words for a statement ("is") or a demand ("must be"), plain or negated. */
export interface Words {
  readonly negated: boolean;
  /** `predicate` starts with a verb in its plain form: "be above 0". */
  verb(predicate: string): string;
  opposite(): Words;
  clause(condition: Condition): string;
  /** As a plain statement, whatever these words are for. */
  statement(condition: Condition): string;
  noun(operand: Operand): string;
}

/** Writes the expressions of a generated check. */
export interface Code {
  readonly msgType: string;
  readonly field: (ref: Reference) => string;
  /** One of the field's values, in the form in which the field holds it. */
  fieldValue(ref: Reference, wire: string): string;
  /** Whether `===` will do. A field that is compared twice is narrowed by the first test, and may not compile. */
  isPlainlyComparable(ref: Reference): boolean;
  readonly literal: (data: unknown) => string;
  /** A call of a function of the runtime. */
  call(name: string, ...args: string[]): string;
  test(negated: boolean, name: string, ...args: string[]): string;
  conjuncts(condition: Condition, negated: boolean): string[];
  readonly operand: (operand: Operand) => string;
  /** A function that tests one entry of a group. */
  entryTest(condition: Condition): string;
  /** A function that gives a value of one entry of a group. */
  entryValue(operand: Operand): string;
}

/** A message, a record or a group entry that is being made up. All values are as on the wire. */
export interface Sample {
  readonly msgType: string;
  /** A field's value, or a group's count. */
  text(ref: Reference): string | undefined;
  entries(ref: Reference): Sample[];
  holds(condition: Condition): boolean;
  value(operand: Operand): string | undefined;
  stepsTo(operand: Operand, targets: readonly string[]): Step[];
  /** Texts on both sides of the limits. */
  textsAround(limits: Limits, sort: Sort, seed: string): string[];
}

export type Step =
  /** Give the field whatever settles the condition. The texts and the limits hint at what that may be. */
  | { readonly change: Reference; readonly in: Sample; readonly texts?: readonly string[]; readonly limits?: Limits }
  /** Settle a simpler condition first. */
  | { readonly reach: Condition; readonly in: Sample; readonly wanted: boolean }
  | { readonly addEntry: Reference; readonly in: Sample }
  /** All of these will be needed. */
  | { readonly each: readonly Step[] };
