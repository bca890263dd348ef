import type { Encoding } from "../../../src/fix/field.js";
import type { Limits } from "../../../src/fix/values/limits.js";
import type { Member } from "../../model/fix/fix-model.js";
import { cluesOf } from "../../model/limits/limit-kinds.js";
import { candidates } from "./candidates.js";
import { type Content, type Contents, type Place, entryPlace, usesOf } from "./draft.js";
import { type Occasion, plausibleValues } from "./plausible.js";
import { allows } from "./wire-values.js";

export type Fullness = "minimal" | "full";

export const MOST_ENTRIES = 1000;

/** No valid message of this kind could be found. */
export class SampleError extends Error {
  override readonly name = "SampleError";
}

/** Finds values that each member allows by itself. The rules between members are the search's business. */
export class Filler {
  readonly #occasion: Occasion;
  readonly #encoding: Encoding;
  readonly #fullness: Fullness;

  constructor(occasion: Occasion, encoding: Encoding, fullness: Fullness) {
    this.#occasion = occasion;
    this.#encoding = encoding;
    this.#fullness = fullness;
  }

  /** Gives the place its required members, and the optional ones too in a full sample. */
  fill(place: Place): void {
    for (const member of place.layout.members) {
      const { tag, name } = member.field;
      if (place.contents.has(tag) || !(member.required || this.#fullness === "full")) continue;
      const [content] = this.contentsFor(place, member, [], []);
      if (content !== undefined) place.contents.set(tag, content);
      else if (member.required) {
        throw new SampleError(`no value was found within the limits of ${name} (${tag}); give it an "example"`);
      }
    }
  }

  allows(place: Place, member: Member, text: string): boolean {
    return usesOf(place, member.field.tag).every((use) => allows(use, text, this.#encoding));
  }

  /** What the member could hold, best first, with an eye to the values and limits that conditions name. */
  *contentsFor(place: Place, member: Member, named: readonly string[], limits: readonly Limits[]): Generator<Content> {
    const uses = usesOf(place, member.field.tag);
    const allLimits = [...uses.map((use) => use.limits), ...limits];
    const current = place.contents.get(member.field.tag);
    const isAllowed = (text: string): boolean => uses.every((use) => allows(use, text, this.#encoding));
    const { now } = this.#occasion;
    if (member.group === undefined) {
      const plausible = uses.flatMap((use) => plausibleValues(use, place.index, this.#occasion));
      const seeds = [...(typeof current === "string" ? [current] : []), ...plausible, ...named];
      for (const text of candidates(uses[0] ?? member, { seeds, limits: allLimits, now })) {
        if (isAllowed(text)) yield text;
      }
      return;
    }
    const bounds = [...named, ...cluesOf(allLimits).numbers];
    const near = [1, current?.length ?? 1, ...bounds.map(Number)].flatMap((count) => [
      count - 1,
      count,
      count + 1,
      count + 2,
    ]);
    const counts = [...new Set(near)].filter((count) => count > 0 && count <= MOST_ENTRIES).sort((a, b) => a - b);
    for (const count of [...counts, 0]) if (isAllowed(String(count))) yield this.#resized(place, member, count);
  }

  #resized(place: Place, group: Member, count: number): Contents[] {
    const current = place.contents.get(group.field.tag);
    const entries = typeof current === "object" ? current.slice(0, count) : [];
    while (entries.length < count) {
      const entry = entryPlace(place, group, new Map(), entries.length);
      this.fill(entry);
      entries.push(entry.contents);
    }
    return entries;
  }
}
