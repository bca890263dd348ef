import type { Condition, Reference, Rule } from "../../model/fix/fix-model.js";
import type { Limits } from "../../../src/fix/values/limits.js";
import { conditionKind } from "../../model/rules/conditions/index.js";
import type { Sample, Sort, Step } from "../../model/rules/kind.js";
import { type Operand, operandKind } from "../../model/rules/operands/index.js";
import { FORMAT_OF_SORT } from "../../model/rules/sorts.js";
import { candidatesOfFormat } from "./candidates.js";
import { type Content, type Place, holderOf, searchedEntries } from "./draft.js";

const MOST_TEXTS = 300;

/** A place of a draft, as the kinds of condition see it. */
export class PlaceSample implements Sample {
  readonly place: Place;

  constructor(place: Place) {
    this.place = place;
  }

  get msgType(): string {
    return this.place.draft.body.msgType;
  }

  readonly holds = (condition: Condition): boolean => conditionKind(condition).holds(condition, this);

  readonly value = (operand: Operand): string | undefined => operandKind(operand).value(operand, this);

  text(ref: Reference): string | undefined {
    const content = contentOf(ref, this.place);
    return typeof content === "object" ? String(content.length) : content;
  }

  entries(ref: Reference): Sample[] {
    return searchedEntries(ref, this.place).map((entry) => new PlaceSample(entry));
  }

  stepsTo(operand: Operand, targets: readonly string[]): Step[] {
    return operandKind(operand).steps(operand, targets, this);
  }

  textsAround(limits: Limits, sort: Sort, seed: string): string[] {
    const texts = new Set<string>();
    for (const text of candidatesOfFormat(FORMAT_OF_SORT[sort], { seeds: [seed], limits: [limits], now: new Date(0) }))
      texts.add(text);
    // The matches of a pattern come last.
    return texts.size > 2 * MOST_TEXTS ? [...texts].toSpliced(MOST_TEXTS, texts.size - 2 * MOST_TEXTS) : [...texts];
  }
}

export function obeys({ when, expect }: Rule, place: Place): boolean {
  const { holds } = new PlaceSample(place);
  return (when !== undefined && !holds(when)) || holds(expect);
}

export function holds(condition: Condition, place: Place): boolean {
  return new PlaceSample(place).holds(condition);
}

export function contentOf(ref: Reference, place: Place): Content | undefined {
  return holderOf(ref, place).contents.get(ref.member.field.tag);
}
