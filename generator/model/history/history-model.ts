import type { IdScope, Meaning, OrderRole, TradeTags, TradingDay } from "../../../src/fix/order-rules.js";
import type { Member, Prose, Reference } from "../fix/fix-model.js";
import type { Outcome } from "../rules/logic.js";

/** What a dictionary says of orders as a whole. The rest is with each message. */
export interface DictionaryOrders extends Prose {
  readonly day: TradingDay | undefined;
  /** By tag, for ClOrdID, OrderID and ExecID. */
  readonly unique: Readonly<Record<number, IdScope | false>>;
}

/** The rules with history of one message. The types and the sampler pass over them. */
export interface MessageOrders {
  readonly role: OrderRole;
  readonly rules: readonly HistoryRule[];
  /** The dictionary says how the message must agree with its order, in place of the standard. */
  readonly statesAgreement: boolean;
  readonly removesOmitted: boolean;
  readonly trade: TradeTags | undefined;
}

export type HistoryRule = Rule & {
  /** The rule in English, and the start of its problem's message. */
  readonly text: string;
  /** The member whose hover text shows it; absent for a rule of the whole message. */
  readonly member: Member | undefined;
};

type Rule =
  /** `groups` lead to the member. Ids of one `pool` must differ from each other. */
  | {
      readonly kind: "unique";
      readonly groups: readonly Member[];
      readonly pool: number;
      readonly within: IdScope;
      readonly when: Outcome;
    }
  | { readonly kind: "open" | "latest" }
  | { readonly kind: "today"; readonly ref: Reference }
  | Agreement
  | ({ readonly kind: "must"; readonly tag: number; readonly expect: Outcome } & Case)
  /** `alike` are the fields that the orders which it cancels share with it. */
  | { readonly kind: "meaning"; readonly name: Meaning; readonly when: Outcome; readonly alike?: readonly Member[] }
  | { readonly kind: "ourSide"; readonly when: Outcome }
  /** The engine needs no code for it. */
  | { readonly kind: "setting"; readonly value: unknown };

/** A condition on the message, and one on its order. */
export interface Case {
  readonly when: Outcome;
  readonly ifOrder: Outcome;
}

/** A field of a request (`same`) or of a report (`echo`) has the order's value. */
export interface Agreement extends Case {
  readonly kind: "same" | "echo";
  readonly ref: Reference;
  readonly ofOrder: Member;
  /** Leaving the field out is a difference too. */
  readonly isAlwaysGiven: boolean;
  /** The case in which it may change all the same. */
  readonly unless: Case | undefined;
}
