import { describe, expect, it } from "vitest";
import { builtInIds, instantiate, loadDictionary } from "../../generator/index.js";
import type { FixDictionary, Rule } from "../../generator/model/fix/fix-model.js";
import { toValues } from "../../generator/analysis/samples/wire-values.js";
import { referencesOf } from "../../generator/model/rules/references.js";
import type { Problem } from "../../src/fix/problem.js";
import { type Broken, type Carrier, type Expected, breakDemand } from "../support/breaker.js";
import { type Demand, demandsOf } from "../support/demands.js";
import { serialise } from "../support/serialise.js";

const GROUP_REASONS = ["group-out-of-order", "incorrect-group-count"];

const dictionaries = builtInIds()
  .map((id) => loadDictionary(id).dictionary!)
  .filter((dictionary) => dictionary.protocol === "fix");

/** Each demand of the dictionary, with the messages that could carry a breach of it. */
function* casesOf(dictionary: FixDictionary): Generator<[string, Demand, Carrier[]]> {
  for (const from of ["client", "venue"] as const) {
    const messages = dictionary.messages.filter((message) => message.from === from || message.from === "both");
    for (const demand of demandsOf(dictionary.headers[from])) {
      const { tag } = (demand.groups[0] ?? demand.member).field;
      const carriers = messages
        .filter((message) => !message.members.some(({ field }) => field.tag === tag))
        .map((message) => ({ dictionary, message, from, inHeader: true }));
      if (carriers.length > 0) yield [`header from the ${from}`, demand, carriers];
    }
    for (const message of messages) {
      if (message.from === "both" && from === "venue") continue;
      for (const demand of demandsOf(message))
        yield [message.name, demand, [{ dictionary, message, from, inHeader: false }]];
    }
  }
}

function firstBreach(demand: Demand, carriers: Carrier[]): [Carrier, Broken] | undefined {
  for (const tied of [false, true]) {
    for (const carrier of carriers) {
      const broken = breakDemand(carrier, demand, tied);
      if (broken !== undefined) return [carrier, broken];
    }
  }
  return undefined;
}

/** A field is reported once however many rules it breaks, so where rules are tied any of theirs may speak for it. */
function difference(found: readonly Problem[], expected: readonly Expected[]): string | undefined {
  const matches = (problem: Problem, { reason, tag, path, rule }: Expected) =>
    problem.reason === reason &&
    problem.tag === tag &&
    problem.path === path &&
    (!rule || problem.message === rule.text);
  const agrees =
    found.length <= expected.length &&
    found.every((problem) => expected.some((one) => matches(problem, one))) &&
    expected.every(({ path }) => found.some((problem) => problem.path === path));
  const brief = ({ reason, tag, path }: Problem | Expected) => `${reason} ${tag} at ${path}`;
  return agrees
    ? undefined
    : `gave [${found.map((p) => `${brief(p)}: ${p.message}`).join("; ")}], not [${expected.map(brief).join("; ")}]`;
}

function looksAtHeader(rule: Rule | undefined): boolean {
  return [rule?.when, rule?.expect].flatMap(referencesOf).some(({ scope }) => scope === "header");
}

function problemsThrownBy(encode: () => unknown): readonly Problem[] {
  try {
    encode();
    return [];
  } catch (error) {
    if (error instanceof Error && "problems" in error) return error.problems as Problem[];
    throw error;
  }
}

const isPlainAbsence = ({ reason, rule }: Demand) => reason === "required-tag-missing" && rule === undefined;

function* faultsWhenBuilt(module, { message, from }: Carrier, demand: Demand, { draft, expected }: Broken) {
  // A constructor fills in a constant, so only the wire can lack one.
  if (isPlainAbsence(demand) && demand.member.constant !== undefined) return;
  const built = new module[message.name](toValues(message, draft.contents));
  const withoutHeader = expected.filter(({ path, rule }) => !path.startsWith("header.") && !looksAtHeader(rule));
  yield ["validate", difference(built.validate(), withoutHeader)];
  const header = toValues(draft.header, draft.contents);
  yield [
    "encode",
    difference(
      problemsThrownBy(() => built.encode(header, { from })),
      expected,
    ),
  ];
}

function* faultsOnTheWire(module, { dictionary, message, from }: Carrier, demand: Demand, { draft, expected }: Broken) {
  const result = module.decode(serialise(dictionary, draft.header, message, draft.contents), { from });
  const kind = (result.message ?? result.partial)?.kind;
  const selects = message.select.some(({ member }) => member.field === demand.member.field);
  // With another value in a selecting field, or none, it is rightly a message of another layout.
  if (selects && kind !== undefined && kind !== message.name) return;
  // A field of both the general header and the message may be reported under either.
  const isOwn = (tag?: number) => message.members.some(({ field }) => field.tag === tag);
  const found = ((result.problems ?? []) as Problem[]).map((problem) =>
    isOwn(problem.tag) ? { ...problem, path: problem.path.replace(/^header\./, "") } : problem,
  );
  const group = demand.groups.at(-1);
  if (selects && kind === undefined) yield ["decode", difference(found, expected.slice(0, 1))];
  else if (isPlainAbsence(demand) && group?.group!.members[0] === demand.member) {
    // Entries are told apart by their first field. Without it, only the group as a whole is sure to be blamed.
    const atGroup = found.filter(({ tag, reason }) => tag === group.field.tag && GROUP_REASONS.includes(reason));
    yield ["decode", atGroup.length > 0 ? undefined : `did not blame the group: ${JSON.stringify(found)}`];
  } else yield ["decode", difference(found, expected)];
}

describe.each(dictionaries)("$id", (dictionary) => {
  it("reports just the problem of each rule, required member, value list and limit, broken in turn", async () => {
    const module = await instantiate(dictionary);
    const faults: string[] = [];
    let broken = 0;
    for (const [owner, demand, carriers] of casesOf(dictionary)) {
      const [carrier, breach] = firstBreach(demand, carriers) ?? [];
      if (carrier === undefined || breach === undefined) {
        faults.push(`${owner}, ${demand.title}: cannot be broken`);
        continue;
      }
      broken++;
      const checks = [
        ...faultsWhenBuilt(module, carrier, demand, breach),
        ...faultsOnTheWire(module, carrier, demand, breach),
      ];
      for (const [step, fault] of checks) if (fault) faults.push(`${owner}, ${demand.title}: ${step} ${fault}`);
    }
    expect(faults).toEqual([]);
    expect(broken).toBeGreaterThan(dictionary.messages.length);
  });
});
