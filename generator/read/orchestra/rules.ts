import type { Diagnostics } from "../../source/diagnostics.js";
import type { SourceCondition } from "../../source/fix-source.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import { type Names, anyOf, conditionOf } from "./conditions.js";
import { type OrchestraField, valueOf } from "./fields.js";
import { limitsOf } from "./limits.js";
import { attribute, keyword } from "./repository.js";
import { Inexpressible } from "./score.js";

export interface RuleContext {
  /** The name of the field, group or component that has the rules. */
  readonly subject: string;
  readonly field: OrchestraField | undefined;
  readonly names: Names;
  readonly diagnostics: Diagnostics;
}

/** The keys of a member that presence and rules give. */
export interface Terms {
  required: boolean | SourceCondition | undefined;
  forbidden: boolean | SourceCondition | undefined;
  ignored: boolean | SourceCondition | undefined;
  when: object[] | undefined;
  notes: string[] | undefined;
}

const PRESENCES = ["required", "optional", "forbidden", "ignored", "constant", "conditional"];

/** A word that Orchestra does not have would otherwise pass for `optional` unseen. */
export function presenceOf(element: XmlElement, diagnostics: Diagnostics): string | undefined {
  const name = keyword(element, "presence");
  if (name === undefined || PRESENCES.includes(name)) return name;
  const fault = `There is no presence "${attribute(element, "presence")}". It is left out.`;
  diagnostics.warning(element.at, "unknown-value", fault, { name, among: PRESENCES });
  return undefined;
}

/** A rule overrides the stated presence while its condition holds. One that cannot be checked becomes a note. */
export function termsOf(presence: string, rules: readonly XmlElement[], context: RuleContext): Terms {
  const cases = {
    required: [] as SourceCondition[],
    forbidden: [] as SourceCondition[],
    optional: [] as SourceCondition[],
    ignored: [] as SourceCondition[],
  };
  const when: object[] = [];
  const notes: string[] = [];
  let stated = presence === "constant" ? "required" : presence;
  for (const rule of rules) {
    const override = presenceOf(rule, context.diagnostics);
    const target = override === "constant" ? "required" : override === "ignored" ? "optional" : override;
    try {
      const condition = conditionIn(rule, context);
      const narrowing = narrowingOf(rule, context);
      if (Object.keys(narrowing).length > 0) when.push({ if: condition, ...narrowing });
      if (target === "required" || target === "forbidden" || target === "optional") cases[target].push(condition);
      if (override === "ignored") cases.ignored.push(condition);
    } catch (error) {
      if (!(error instanceof Inexpressible)) throw error;
      notes.push(noteOn(rule, context.subject));
      context.diagnostics.warning(
        rule.at,
        "unchecked-rule",
        `This rule on ${context.subject} is kept as a note and not checked, since ${error.message}.`,
      );
      // The exception cannot be checked, so the field becomes optional. Otherwise valid messages would be refused.
      if (target !== undefined && target !== stated) stated = "optional";
    }
  }
  const unless = (exceptions: readonly SourceCondition[]): true | SourceCondition =>
    exceptions.length === 0 || { not: anyOf(exceptions) };
  return {
    required: stated === "required" ? unless([...cases.optional, ...cases.forbidden]) : anyOf(cases.required),
    forbidden: stated === "forbidden" ? unless([...cases.optional, ...cases.required]) : anyOf(cases.forbidden),
    ignored: presence === "ignored" ? unless([...cases.required, ...cases.forbidden]) : anyOf(cases.ignored),
    when: when.length === 0 ? undefined : when,
    notes: notes.length === 0 ? undefined : notes,
  };
}

export function expressionOf(parent: XmlElement): string | undefined {
  return childrenNamed(parent, "when")[0]?.text.trim();
}

function conditionIn(rule: XmlElement, { names }: RuleContext): SourceCondition {
  if (childrenNamed(rule, "unique").length > 0) throw new Inexpressible("uniqueness depends on earlier messages");
  if (childrenNamed(rule, "assign").length > 0) throw new Inexpressible("it assigns a value");
  if (attribute(rule, "type") !== undefined) throw new Inexpressible("it changes the field's type");
  return conditionOf(expressionOf(rule) ?? "", names);
}

function narrowingOf(rule: XmlElement, { field, diagnostics }: RuleContext): object {
  if (field === undefined) return {};
  const limits = limitsOf(rule, field.format, diagnostics);
  if (keyword(rule, "presence") !== "constant") return limits;
  const text = attribute(rule, "value") ?? "";
  const wire = valueOf(field, text);
  if (wire === undefined) throw new Inexpressible(`${field.name} has no value "${text}"`);
  return { ...limits, const: wire };
}

function noteOn(rule: XmlElement, subject: string): string {
  const name = attribute(rule, "name");
  const demand = childrenNamed(rule, "unique").length > 0 ? "unique" : keyword(rule, "presence");
  const claim = demand === undefined ? `has the rule ${name ?? "that applies"}` : `is ${demand}`;
  const expression = expressionOf(rule)?.replace(/\s+/g, " ");
  return `${subject} ${claim}${expression ? ` when ${expression}` : ""}.`;
}
