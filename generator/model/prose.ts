import type { SourceProse } from "../source/fix-source.js";
import type { Prose } from "./fix/fix-model.js";

export function proseOf({ doc, notes, erratum }: SourceProse): Prose {
  return { doc: doc ?? undefined, notes: [notes ?? []].flat(), errata: [erratum ?? []].flat() };
}
