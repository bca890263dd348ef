// The rules with history as they are written: the two shapes of "orders" in dictionaries/schema.json.
import type { IdScope, Meaning, OrderRole, TradeTags, TradingDay } from "../../src/fix/order-rules.js";

type Keys<T> = { [Key in keyof T]?: T[Key] | null };
type Condition = Record<string, unknown>;
type Prose = Keys<{ doc: string; notes: string | string[]; erratum: string | string[] }>;

export type ConditionMeaning = Exclude<Meaning, "cancelOnDisconnect" | "massCancel" | "cancelsEarlier">;

export type SourceTrade = Keys<
  Record<Exclude<keyof TradeTags, "refersBy">, string> & { refersBy: Record<string, string>; ourSide: Condition }
>;

/** What the dictionary may say of all its messages, and a message of itself. */
export type SourceMeanings = Keys<Record<ConditionMeaning, boolean | Condition> & { trade: SourceTrade }>;

export interface SourceUnique {
  within: IdScope;
  in?: string[];
  if?: Condition;
  with?: string;
}

export type SourceOrders = SourceMeanings &
  Prose &
  Keys<{
    day: TradingDay;
    unique: Record<string, IdScope | false | SourceUnique | null>;
    cancelOnDisconnect: boolean | { logon?: Condition; order?: Condition };
  }>;

export interface SourceChange {
  from?: unknown;
  to?: unknown;
  ifOrder?: Condition;
}

export interface SourceRefersTo {
  open?: boolean;
  latest?: boolean;
  omitted?: "kept" | "removed";
  same?: string[];
  mayChange?: (string | Record<string, SourceChange>)[];
}

/** A field of both, or the report's field with the order's. */
export type SourceEchoes = (string | Record<string, string>)[];

export interface SourceHistoryRule {
  if?: Condition;
  ifOrder?: Condition;
  must?: Condition;
  echoes?: SourceEchoes;
  alwaysEchoes?: SourceEchoes;
}

export interface SourceSweep {
  if?: Condition;
  same?: string[];
}

export type SourceMessageOrders = SourceMeanings &
  Keys<{
    role: OrderRole;
    refersTo: SourceRefersTo;
    echoes: SourceEchoes;
    alwaysEchoes: SourceEchoes;
    today: string[];
    rules: SourceHistoryRule[];
    massCancel: SourceSweep;
    cancelsEarlier: SourceSweep;
  }>;
