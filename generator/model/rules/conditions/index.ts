import type { ConditionKind } from "../kind.js";
import { type Compare, compare } from "./compare.js";
import { type Count, count } from "./count.js";
import { type EntryAt, entryAt } from "./entry-at.js";
import { type Entry, entry } from "./entry.js";
import { type Fits, fits } from "./fits.js";
import { type Junction, type Not, junction, not } from "./logical.js";
import { type MsgType, msgType } from "./msg-type.js";
import { type Present, present } from "./present.js";
import { type Series, series } from "./series.js";
import { type Contains, type Is, contains, is } from "./values.js";
import { type Within, within } from "./within.js";

/** Tests on a field's value are false where the field is absent. */
export type Condition =
  Present | Is | Contains | Within | Fits | Compare | Entry | EntryAt | Series | Count | MsgType | Junction | Not;

export const CONDITION_KINDS: { readonly [Kind in Condition["kind"]]: ConditionKind<Condition & { kind: Kind }> } = {
  present,
  is,
  contains,
  within,
  fits,
  compare,
  entry,
  entryAt,
  series,
  count,
  msgType,
  all: junction,
  any: junction,
  not,
};

export function conditionKind({ kind }: Condition): ConditionKind<Condition> {
  return CONDITION_KINDS[kind];
}
