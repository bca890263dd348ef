// The rules on presence as a union, so that a test of one field of a received message tells which others it has.
import type { Condition, Layout, Member, Rule } from "../../../model/fix/fix-model.js";
import { referencesOf } from "../../../model/rules/references.js";
import { isList } from "../../../source/field-types.js";
import { groupBy } from "../../../source/group-by.js";
import { type Part, bracketed, indented } from "../module.js";
import { docComment } from "../quote.js";
import { memberType } from "./declarations.js";
import type { EntryNames } from "./entry-names.js";
import { isTypedByValues, listedType } from "./value-code.js";

/** The unions of one message multiply, and the compiler visits every product. */
const MAX_CASES = 128;

/** Values of one member that no rule tells apart. `undefined` stands for its absence. */
type Choice = readonly (string | undefined)[];

type Assignment = ReadonlyMap<Member, Choice>;

interface Case {
  readonly assignment: Assignment;
  readonly present: readonly Member[];
}

export function casesType({ members, rules }: Layout, entries: EntryNames): Part[] {
  const demanding = rules.filter(({ when, expect }) => when !== undefined && demanded(expect).length > 0);
  const byTested = groupBy(demanding, (rule) =>
    testedBy(rule)
      .map((member) => members.indexOf(member))
      .sort()
      .join(),
  );
  const unions = [...byTested.values()].map(casesOf).filter((cases) => cases.length > 1);
  // Unions that test fewer fields come first, and among equals those that make more fields present.
  const gain = (cases: Case[]): number => new Set(cases.flatMap(({ present }) => present)).size;
  unions.sort((a, b) => a[0]!.assignment.size - b[0]!.assignment.size || gain(b) - gain(a));
  let product = 1;
  const kept = unions.filter(({ length }) => product * length <= MAX_CASES && (product *= length));
  if (kept.length === 0) return [];
  const blocks = kept.map((cases) => indented(cases.flatMap((item) => caseLines(item, entries))).join("\n"));
  return [
    [
      ...docComment(["The fields that a received message has, by the values of others."]),
      blocks.length === 1 ? `type Cases =\n${blocks[0]};` : `type Cases = (\n${blocks.join("\n) & (\n")}\n);`,
    ].join("\n"),
  ];
}

function demanded(expect: Condition): Member[] {
  if (expect.kind === "all") return expect.of.flatMap(demanded);
  return expect.kind === "present" && expect.ref.scope === 0 && !expect.ref.member.required ? [expect.ref.member] : [];
}

/** The members by whose value the compiler can tell cases apart. */
function testedBy({ when }: Rule): Member[] {
  const own = referencesOf(when).flatMap(({ member, scope }) => (scope === 0 ? [member] : []));
  return [...new Set(own)].filter((member) => valuesOf(member) !== undefined && listsOf(when!, member).length > 0);
}

function valuesOf(member: Member): readonly string[] | undefined {
  if (member.open || member.unchecked || member.group !== undefined || isList(member.field.format)) return undefined;
  return isTypedByValues(member) ? member.values : member.field.format === "boolean" ? ["Y", "N"] : undefined;
}

/** Each list of values that the condition holds the member against. */
function listsOf(condition: Condition, member: Member): (readonly string[])[] {
  if (condition.kind === "is") return condition.ref.member === member ? [condition.values] : [];
  if (condition.kind === "not") return listsOf(condition.of, member);
  const parts = condition.kind === "all" || condition.kind === "any" ? condition.of : [];
  return parts.flatMap((part) => listsOf(part, member));
}

function casesOf(rules: readonly Rule[]): Case[] {
  let assignments: Assignment[] = [new Map()];
  for (const member of testedBy(rules[0]!)) {
    const choices = choicesOf(member, rules);
    if (assignments.length * choices.length > MAX_CASES) return [];
    assignments = assignments.flatMap((before) => choices.map((choice) => new Map([...before, [member, choice]])));
  }
  const cases = assignments.map((assignment) => {
    const holding = rules.filter(({ when }) => holds(when!, assignment) === true);
    const present = new Set(holding.flatMap(({ expect }) => demanded(expect)));
    return { assignment, present: [...present].filter((member) => !assignment.has(member)) };
  });
  return cases.some(({ present }) => present.length > 0) ? joined(cases) : [];
}

function choicesOf(member: Member, rules: readonly Rule[]): Choice[] {
  const lists = rules.flatMap(({ when }) => listsOf(when!, member));
  const alike = groupBy(valuesOf(member)!, (wire) => lists.map((list) => list.includes(wire)).join());
  return [...alike.values(), ...(member.required ? [] : [[undefined]])];
}

/** Makes one case of those that have the same fields and differ in the choice of one member alone. */
function joined(cases: readonly Case[]): Case[] {
  return [...cases[0]!.assignment.keys()].reduce(
    (before, member) => {
      const alike = groupBy(before, ({ assignment, present }) =>
        JSON.stringify([
          present.map(({ property }) => property),
          [...assignment].map(([key, choice]) => key === member || choice),
        ]),
      );
      return [...alike.values()].map((group) => {
        const choice = group.flatMap(({ assignment }) => assignment.get(member)!);
        return { ...group[0]!, assignment: new Map([...group[0]!.assignment, [member, choice]]) };
      });
    },
    [...cases],
  );
}

/** `undefined` where the assignment does not settle the condition. */
function holds(condition: Condition, assignment: Assignment): boolean | undefined {
  if (condition.kind === "all" || condition.kind === "any") {
    const decisive = condition.kind === "any";
    const parts = condition.of.map((part) => holds(part, assignment));
    return parts.includes(decisive) ? decisive : parts.includes(undefined) ? undefined : !decisive;
  }
  if (condition.kind === "not") {
    const inner = holds(condition.of, assignment);
    return inner === undefined ? undefined : !inner;
  }
  if ((condition.kind !== "is" && condition.kind !== "present") || condition.ref.scope !== 0) return undefined;
  const { member } = condition.ref;
  if (!assignment.has(member)) return condition.kind === "present" && member.required ? true : undefined;
  const [wire] = assignment.get(member)!;
  return wire !== undefined && (condition.kind === "present" || condition.values.includes(wire));
}

function caseLines({ assignment, present }: Case, entries: EntryNames): string[] {
  const tests = [...assignment].map(([member, choice]) => {
    const wires = choice.filter((wire) => wire !== undefined);
    const types = [
      ...(wires.length > 0 ? [listedType(member, wires)] : []),
      ...(wires.length < choice.length ? ["undefined"] : []),
    ];
    return `readonly ${member.property}: ${types.join(" | ")}`;
  });
  const fields = present.map((member) => `readonly ${member.property}: ${memberType(member, "held", entries)}`);
  const [first, ...rest] = bracketed("| {", [...tests, ...fields], "}").split("\n");
  return [first!, ...indented(rest)];
}
