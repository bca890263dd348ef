// How rules name fields and values.
import { type Limits, limitChecks } from "../../../src/fix/values/limits.js";
import { listOf } from "../../../src/text/wording.js";
import type { Field, Member, Reference } from "../fix/fix-model.js";
import { valueOnWire } from "../fix/lookup.js";

/** `Price (44)` */
export function labelOf({ name, tag, untagged }: Field): string {
  return untagged === true ? name : `${name} (${tag})`;
}

export function referenceLabel({ member }: Reference): string {
  return labelOf(member.field);
}

/** `Limit (2)`, or the wire value where it has no name. */
export function valueLabel(field: Field, wire: string): string {
  const name = valueOnWire(field.values, wire)?.name;
  return name === undefined || name === wire ? wire : `${name} (${wire})`;
}

export function valuesLabel(field: Field, wires: readonly string[]): string {
  return listOf(
    wires.map((wire) => valueLabel(field, wire)),
    "or",
  );
}

export function membersLabel(members: readonly Member[], conjunction: "and" | "or"): string {
  return listOf(
    members.map(({ field }) => labelOf(field)),
    conjunction,
  );
}

/** Each completes "must …". */
export function limitDemands(limits: Limits): string[] {
  return limitChecks(limits).map(({ demand }) => demand);
}
