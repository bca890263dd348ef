import type { Field } from "./field.js";
import type { Layout, Values } from "./layout.js";
import type { Problem, Reason } from "./problem.js";

/** The most problems kept for one message. A hostile message could have millions. */
const MAX_PROBLEMS = 1000;

const VALUE_REASONS: readonly Reason[] = ["value-incorrect", "incorrect-data-format"];

/** The message, header or group entry at hand. */
export class Scope {
  declare readonly parent: Scope | undefined;
  declare readonly layout: Layout;
  /** The group's property, `"header"`, or empty for the message. */
  declare readonly name: string;
  declare values: Values | undefined;
  /** The entry's place in its group; -1 outside groups. */
  declare index: number;

  constructor(parent: Scope | undefined, layout: Layout, name: string, values: Values | undefined) {
    this.parent = parent;
    this.layout = layout;
    this.name = name;
    this.values = values;
    this.index = -1;
  }

  pathTo(property: string): string {
    if (this.name === "") return property;
    const step = `${this.name}${this.index < 0 ? "" : `[${this.index}]`}${property === "" ? "" : `.${property}`}`;
    return this.parent === undefined ? step : this.parent.pathTo(step);
  }
}

/** Collects the problems of one message, and knows the path to the place being looked at. */
export class Report {
  declare readonly problems: Problem[];
  declare scope: Scope;
  /** Absent when a message is validated on its own; rules that look at the header then wait for `encode`. */
  declare header: Values | undefined;
  /** For the header's rules. */
  declare readonly msgType: string;
  /** Writing left a value out. The message must then be refused, so no waiver takes a problem back. */
  declare isIncomplete: boolean;
  declare private faulty: Set<string> | undefined;

  constructor(scope: Scope, msgType: string) {
    this.scope = scope;
    this.msgType = msgType;
    this.problems = [];
    this.header = undefined;
    this.isIncomplete = false;
    this.faulty = undefined;
  }

  add(reason: Reason, tag: number | undefined, path: string, message: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ reason, tag, path, message });
  }

  /** Reports a field, unless it has been reported: one fault often sets off several checks. */
  fault(reason: Reason, field: Field, message: string, tag = field.tag): void {
    if (this.problems.length >= MAX_PROBLEMS || this.isFaulty(field)) return;
    (this.faulty ??= new Set()).add(this.key(field));
    this.add(reason, tag, this.scope.pathTo(field.property), message);
  }

  missing(field: Field): void {
    this.fault("required-tag-missing", field, `${field.label} is required`);
  }

  /** Reports a rule of the dictionary. Several rules on one field's value are each reported. */
  broken(reason: Reason, field: Field, rule: string): void {
    if (reason !== "value-incorrect") this.fault(reason, field, rule);
    else if (!this.isFaulty(field)) this.add(reason, field.tag, this.scope.pathTo(field.property), rule);
  }

  /** Takes back what was found wrong with the values of these fields, and of all the fields in a group's entries. */
  excuse(...fields: Field[]): void {
    // A full list may have kept other problems out.
    if (this.problems.length >= MAX_PROBLEMS || this.isIncomplete) return;
    for (const field of fields) {
      const path = this.scope.pathTo(field.property);
      const isOwn = (problem: Problem): boolean =>
        problem.path === path || (this.scope.parent === undefined && problem.path === `header.${path}`);
      const kept = this.problems.filter(
        (problem) =>
          !VALUE_REASONS.includes(problem.reason) || !(isOwn(problem) || problem.path.startsWith(`${path}[`)),
      );
      if (!kept.some(isOwn)) this.faulty?.delete(this.key(field));
      this.problems.splice(0, Infinity, ...kept);
    }
  }

  /** Runs the checks of a group's entries. */
  entries(field: Field, entries: unknown): void {
    if (!Array.isArray(entries)) return;
    const outer = this.scope;
    const scope = this.enter(field);
    for (let index = 0; index < entries.length; index++) {
      const entry: unknown = entries[index];
      if (typeof entry !== "object" || entry === null) continue;
      scope.index = index;
      scope.layout.check(this, (scope.values = entry as Values));
    }
    this.scope = outer;
  }

  enter(group: Field): Scope {
    return (this.scope = new Scope(this.scope, group.entry!, group.property, undefined));
  }

  /** The entry or message that lies `levels` outside the entry at hand. */
  outer(levels: number): Values {
    let scope = this.scope;
    for (let level = 0; level < levels; level++) scope = scope.parent!;
    return scope.values!;
  }

  private isFaulty(field: Field): boolean {
    return this.faulty?.has(this.key(field)) === true;
  }

  // A header field may be a property of the message too, so outside groups the tag alone is the key.
  private key(field: Field): string {
    return this.scope.parent === undefined ? field.prefix : this.scope.pathTo(field.property);
  }
}
