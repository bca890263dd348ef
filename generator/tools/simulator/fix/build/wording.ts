import { toWire } from "../../../../../src/fix/values/value-checks.js";
import { Tag } from "../../../../../src/fix/tags.js";
import type { Wording } from "../../../../model/history/simulation.js";
import { Alternatives, FRESH_ID, type Fields, FromHeader } from "./fields.js";

/** What a dictionary's values may refer to. */
export interface Mentions {
  readonly request?: Fields | undefined;
  readonly order?: Fields | undefined;
  /** The simulator's reason, which may stand within a longer text. */
  readonly text?: string | undefined;
  /** The values of the other placeholders, such as `{trade}`. */
  readonly named?: Readonly<Record<string, string | number | undefined>> | undefined;
}

const PLACEHOLDER = /^\{(trade|turnover|used|limit|seconds)\}$/;

/** A later wording replaces the fields of an earlier one. */
export function worded(wordings: readonly (Wording | undefined)[], mentions: Mentions): Fields {
  const fields: Record<number, unknown> = {};
  for (const wording of wordings) {
    for (const key in wording) {
      const [tag, said] = [Number(key), wording[Number(key)]!];
      if ("of" in said) fields[tag] = said.of === "header" ? new FromHeader(said.tag) : mentions[said.of]?.[said.tag];
      else fields[tag] = new Alternatives(said.map((value) => filled(tag, value, mentions)));
    }
  }
  return fields;
}

function filled(tag: number, value: string, { text = "", named }: Mentions): unknown {
  if (value === "{fresh}") return FRESH_ID;
  const name = PLACEHOLDER.exec(value)?.[1];
  if (name !== undefined) return named?.[name];
  const whole = value.replaceAll("{text}", () => text);
  return tag === Tag.Text ? asText(whole) : whole;
}

/** A venue may allow few characters in Text, and a reason without its punctuation is better than none. */
export function asText(text: string | undefined): Alternatives | undefined {
  return text === undefined ? undefined : new Alternatives([text, text.replace(/[^A-Za-z0-9 ]/g, "")]);
}

/** Whether the message has these values. False where the dictionary gives none. */
export function hasValues(fields: Fields, wording: Wording | undefined): boolean {
  if (wording === undefined) return false;
  return Object.entries(wording).every(([tag, values]) => {
    const value = fields[Number(tag)] as string | undefined;
    return value !== undefined && !("of" in values) && values.includes(toWire(value));
  });
}
