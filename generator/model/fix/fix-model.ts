import type { Limits } from "../../../src/fix/values/limits.js";
import type { Union } from "../../../src/fix/values/unions.js";
import type { Encoding, Format, Placement } from "../../../src/fix/field.js";
import type { Sender, SessionPolicy, UnknownTags } from "../../../src/fix/policy.js";
import type { Reason } from "../../../src/fix/problem.js";
import type { FieldType } from "../../source/field-types.js";
import type { DictionaryOrders, MessageOrders } from "../history/history-model.js";
import type { Simulation } from "../history/simulation.js";
import type { Condition } from "../rules/conditions/index.js";

export type { Condition };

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
  /** Absent where the dictionary has no rules with history. */
  readonly orders?: DictionaryOrders | undefined;
  readonly simulation: Simulation;
}

export interface Field extends Prose {
  readonly tag: number;
  readonly name: string;
  readonly type: FieldType;
  readonly format: Format;
  readonly values: readonly Value[];
  /** The names of a Boolean's Y and N, which make no enum. */
  readonly booleanValues?: readonly Value[];
  /** The name of the generated enum, if the field has values. */
  readonly enumName: string;
  readonly lengthField: Field | undefined;
  readonly secret: boolean;
  /** Defined by a standard base and left as it was. */
  readonly standard: boolean;
  /** A record's field, as its rules see it. Its `tag` is only a key, and is not shown. */
  readonly untagged?: true;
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
  /** A waiver covers it, so it may hold a value that is not listed, or text that does not fit its type. */
  readonly unchecked?: true;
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
  /** Its rules with history, which are not among `rules`. */
  readonly orders?: MessageOrders;
  /** The values that pick this layout among those of its type. */
  readonly select: readonly { readonly member: Member; readonly values: readonly string[] }[];
}

/**
 * Every kind of rule comes down to this: if `when` holds, `expect` must. A waiver expects nothing: if `when` holds, what
 * is wrong with the member's value is no problem.
 */
export interface Rule extends Prose {
  readonly kind: "required" | "forbidden" | "limit" | "contains" | "entries" | "choice" | "must" | "waiver";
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
