import type { Limits } from "../../../src/fix/values/limits.js";
import type { Union } from "../../../src/fix/values/unions.js";
import type { Encoding, Format, Placement } from "../../../src/fix/field.js";
import type { Sender, SessionPolicy, UnknownTags } from "../../../src/fix/policy.js";
import type { Reason } from "../../../src/fix/problem.js";
import type { FieldType } from "../../source/field-types.js";

export interface Prose {
  readonly doc?: string | undefined;
  /** Rules that need state or reference data, and so are not checked. */
  readonly notes: readonly string[];
  readonly errata: readonly string[];
}

/** A FIX dictionary with `extends`, components and senders resolved. All values are as on the wire. */
export interface FixDictionary extends Prose {
  readonly protocol: "fix";
  readonly id: string;
  readonly title: string;
  readonly version: string | undefined;
  readonly beginString: string;
  /** The file did not say, so `beginString` is a guess and any value of tag 8 is accepted. */
  readonly beginStringAssumed: boolean;
  readonly encoding: Encoding;
  readonly policy: SessionPolicy;
  readonly policyProse: Prose;
  /** Every defined field by tag, also those that no message uses. */
  readonly fields: ReadonlyMap<number, Field>;
  /** Header and trailer members, without tags 8, 9, 35 and 10. One object where the senders do not differ. */
  readonly headers: Readonly<Record<Sender, Layout>>;
  readonly messages: readonly Message[];
}

export interface Field extends Prose {
  readonly tag: number;
  readonly name: string;
  readonly type: FieldType;
  readonly format: Format;
  readonly values: readonly Value[];
  /** The name of the generated enum, if the field has values. */
  readonly enumName: string;
  readonly lengthField: Field | undefined;
  readonly secret: boolean;
  /** Defined by a standard base and left as it was. */
  readonly standard: boolean;
}

export interface Value {
  /** An identifier, distinct within the field. */
  readonly name: string;
  readonly wire: string;
  readonly doc: string | undefined;
}

/** The members of a message, a header or a group entry, in wire order, and the rules among them. */
export interface Layout {
  readonly members: readonly Member[];
  readonly rules: readonly Rule[];
  /** Listed as forbidden, and so not tolerated as unknown tags may be. */
  readonly forbiddenTags?: readonly number[];
}

export interface Member extends Prose {
  /** For a group, its count field. */
  readonly field: Field;
  readonly property: string;
  /** Required without a condition. Conditional presence is among the layout's rules. */
  readonly required: boolean;
  readonly placement: Placement;
  /** The values listed for this use; `undefined` where there is no list. A constant is a list of one. */
  readonly values: readonly string[] | undefined;
  /** Values beyond those listed are valid too. */
  readonly open: boolean;
  /** The only such values, where the standard bounds them. */
  readonly union?: Union | undefined;
  /** What a constructor fills in. */
  readonly constant: string | undefined;
  readonly default: string | undefined;
  readonly example: string | undefined;
  /** For a group, `min` and `max` bound the count. */
  readonly limits: Limits;
  readonly group: Group | undefined;
  /** The outermost component that brought the member into this layout. */
  readonly component: string | undefined;
}

export interface Group extends Layout {
  /** The count travels with those of the neighbouring detached groups, ahead of all their entries. */
  readonly detached: boolean;
}

export interface Message extends Layout, Prose {
  /** The class name, and the value of `kind`. */
  readonly name: string;
  readonly msgType: string;
  readonly from: Sender | "both";
  readonly category: "session" | "application";
  /** Overrides the session policy. */
  readonly unknownTags: UnknownTags | undefined;
  /** The values that pick this layout among those of its type. */
  readonly select: readonly { readonly member: Member; readonly values: readonly string[] }[];
}

/** Every kind of rule comes down to this: if `when` holds, `expect` must. */
export interface Rule extends Prose {
  readonly kind: "required" | "forbidden" | "limit" | "contains" | "choice" | "must";
  readonly when: Condition | undefined;
  readonly expect: Condition;
  /** Where a breach is reported: a member of the rule's own layout. */
  readonly member: Member;
  readonly reason: Reason;
  /** The rule in English, and the message of its problem. */
  readonly text: string;
}

export interface Reference {
  readonly member: Member;
  /** 0 for the same layout, 1 for the one that encloses it, and so on. */
  readonly scope: number | "header";
}

export type Comparison = "equals" | "min" | "max" | "above" | "below";

/** Tests on a field's value are false where the field is absent. */
export type Condition =
  | { readonly kind: "present"; readonly ref: Reference }
  | { readonly kind: "is"; readonly ref: Reference; readonly values: readonly string[] }
  | { readonly kind: "contains"; readonly ref: Reference; readonly values: readonly string[] }
  /** Some entry meets `where`, whose scopes count from that entry: 1 is the layout that holds the condition. */
  | { readonly kind: "entry"; readonly ref: Reference; readonly where: Condition }
  | { readonly kind: "within"; readonly ref: Reference; readonly limits: Limits }
  | { readonly kind: "compare"; readonly ref: Reference; readonly comparison: Comparison; readonly other: Reference }
  /** At least `min` and at most `max` of the fields are present. `component` names them where they make up one. */
  | {
      readonly kind: "count";
      readonly refs: readonly Reference[];
      readonly min: number;
      readonly max: number;
      readonly component?: string;
    }
  /** Only in the header's rules: the message is of one of these types. */
  | { readonly kind: "msgType"; readonly values: readonly string[] }
  | { readonly kind: "all" | "any"; readonly of: readonly Condition[] }
  | { readonly kind: "not"; readonly of: Condition };
