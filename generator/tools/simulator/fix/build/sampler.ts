import type { Values } from "../../../../../src/fix/layout.js";
import type { Checked } from "../../../../../src/fix/message.js";
import type { FixModule } from "../../../../emit/typescript/in-memory.js";
import type { FixDictionary, Layout, Message } from "../../../../model/fix/fix-model.js";
import { type Sample, sampleValues } from "../../../../analysis/samples/index.js";
import { toValues } from "../../../../analysis/samples/wire-values.js";
import type { Fields } from "./fields.js";

/** A remembered sample holds the time of its making in each date that was not given. */
const MEMORY_MILLISECONDS = 60_000;

/** Samples around given values. The search is slow for a burst of orders, so a recent message of one shape is reused. */
export class Sampler {
  readonly #dictionary: FixDictionary;
  readonly #module: FixModule;
  readonly #recent = new Map<string, Sample>();
  #period = 0;

  constructor(dictionary: FixDictionary, module: FixModule) {
    [this.#dictionary, this.#module] = [dictionary, module];
  }

  /** Only a first sample shows which fields the rules require. `complete` sees it, and gives the values for the last. */
  sample(layout: Message, given: Values, route: Fields, now: Date, complete: (first: Values) => Values): Sample {
    const period = Math.floor(now.getTime() / MEMORY_MILLISECONDS);
    if (period !== this.#period) this.#recent.clear();
    this.#period = period;
    const shape = JSON.stringify([layout.name, shapeOf(layout, given), Object.entries(route).map(String)]);
    const recent = this.#recent.get(shape);
    if (recent !== undefined) {
      const body = refilled(layout, recent.body, complete(recent.body));
      const Class = this.#module[layout.name] as { from(data: unknown): Checked<unknown> };
      if (Class.from(body).ok) return { header: recent.header, body };
    }
    const search = (wanted: Values): Sample =>
      sampleValues(this.#dictionary, layout, { from: "venue", given: wanted, now });
    const found = search(complete(search(given).body));
    this.#recent.set(shape, found);
    return found;
  }
}

/** Which fields are given, with the values of those that have a list, since rules turn on those. */
function shapeOf({ members }: Layout, given: Values): unknown[] {
  return members.flatMap(({ property, values, group, field }) => {
    const value = given[property];
    if (value === undefined) return [];
    if (group !== undefined) return [[property, (value as Values[]).map((entry) => shapeOf(group, entry))]];
    return [values === undefined && field.format !== "boolean" ? property : [property, value]];
  });
}

/** The sample's fields, with the given value wherever there is one. */
function refilled({ members }: Layout, sample: Values, given: Values): Values {
  const values = { ...sample };
  for (const member of members) {
    const { property, group, field } = member;
    const [old, value] = [sample[property], given[property]];
    if (old === undefined || value === undefined) continue;
    if (group !== undefined) {
      values[property] = (old as Values[]).map((entry, at) => refilled(group, entry, (value as Values[])[at] ?? {}));
    } else if (typeof value !== "string") values[property] = value;
    else Object.assign(values, toValues({ members: [member], rules: [] }, new Map([[field.tag, value]])));
  }
  return values;
}
