import type { Values } from "./layout.js";
import { type Field, type Member, columnsOf, isGroup, pathOf } from "./member.js";
import { type RecordProblem, type RecordReason, recordProblem } from "./problem.js";

/** Turns the rules that a record breaks into problems. Generated checks call it. */
export class RuleReport {
  problems: RecordProblem[] | undefined;
  private record!: Values;
  private line: number | undefined;

  open(record: object, line: number | undefined): this {
    this.record = record as Values;
    this.line = line;
    this.problems = undefined;
    return this;
  }

  /** `owner` is the group, the block or the list that has the field, and `index` the place of the entry in it. */
  broken(reason: RecordReason, member: Member, rule: string, owner?: Member, index = 0): void {
    const field = isGroup(member) ? Object.values(member.fields)[0]! : member;
    const path = owner === undefined ? member.property : pathOf(owner, index, field);
    const value = this.valueOf(field, owner, index);
    const isShown = field === member && field.spec.secret !== true && typeof value !== "object";
    const found = isShown ? String(value ?? "") : undefined;
    const place = { line: this.line, columns: columnsOf(field, index), field: member.name, path, found };
    (this.problems ??= []).push(recordProblem(reason, rule, place));
  }

  private valueOf({ property }: Field, owner: Member | undefined, index: number): unknown {
    if (owner === undefined) return this.record[property];
    const held = this.record[owner.property];
    const entry: unknown = Array.isArray(held) ? held[index] : held;
    return isGroup(owner) ? (entry as Values | undefined)?.[property] : entry;
  }
}
