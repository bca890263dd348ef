import type { SourceMember } from "../../source/fix-source.js";

/** For each field that a layout requires and narrows, the values that it leaves. */
export type Marks = ReadonlyMap<string, readonly string[]>;

export function marksOf(members: readonly (readonly [string, SourceMember])[]): Marks {
  return new Map(
    members.flatMap(([name, member]) => {
      const values = member.const == null ? member.values : [member.const];
      return member.required === true && values != null && !member.open ? [[name, values.map(String)]] : [];
    }),
  );
}

/** The fields that tell a scenario from the others of its type: one, where one is enough. */
export function selectionOf(own: Marks, others: readonly Marks[]): Record<string, readonly string[]> | undefined {
  const parts = (other: Marks, name: string): boolean =>
    other.get(name)?.every((wire) => !own.get(name)!.includes(wire)) ?? true;
  const telling = [...own].filter(([name]) => others.some((other) => parts(other, name)));
  const best =
    telling.find(([name]) => others.every((other) => other.has(name) && parts(other, name))) ??
    telling.find(([name]) => others.every((other) => parts(other, name)));
  return telling.length === 0 ? undefined : Object.fromEntries(best === undefined ? telling : [best]);
}
