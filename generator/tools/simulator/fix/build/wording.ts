import { toWire } from "../../../../../src/fix/values/value-checks.js";
import { Tag } from "../../../../../src/fix/tags.js";
import type { Wording } from "../../../../model/history/simulation.js";
import { Alternatives, FRESH_ID, type Fields } from "./fields.js";

/** What a dictionary's values may refer to. */
export interface Mentions {
  readonly request?: Fields | undefined;
  /** The ExecID of the trade. */
  readonly trade?: string | undefined;
  readonly text?: string | undefined;
}

/** A later wording replaces the fields of an earlier one. */
export function worded(wordings: readonly (Wording | undefined)[], { request, trade, text = "" }: Mentions): Fields {
  const fields: Record<number, unknown> = {};
  const filled = (value: string): unknown =>
    value === "{fresh}" ? FRESH_ID : value === "{trade}" ? trade : value.replaceAll("{text}", () => text);
  for (const [key, said] of wordings.flatMap((wording) => Object.entries(wording ?? {}))) {
    const tag = Number(key);
    if (typeof said === "number") fields[tag] = request?.[said];
    else
      fields[tag] = new Alternatives(
        said.map(filled).map((value) => (tag === Tag.Text ? asText(String(value)) : value)),
      );
  }
  return fields;
}

/** A venue may allow few characters in Text, and a reason without its punctuation is better than none. */
export function asText(text: string | undefined): Alternatives | undefined {
  return text === undefined ? undefined : new Alternatives([text, text.replace(/[^A-Za-z0-9 ]/g, "")]);
}

/** Whether the message has these values. */
export function hasValues(fields: Fields, wording: Wording): boolean {
  return Object.entries(wording).every(([tag, values]) => {
    const value = fields[Number(tag)] as string | undefined;
    return value !== undefined && typeof values !== "number" && values.includes(toWire(value));
  });
}
