import { STANDARD_SECRET_TAGS } from "../text/secrets.js";
import type { Layout } from "./layout.js";
import type { Venue } from "./venue.js";

/** The standard's secret tags, and those that the dictionary marks. */
export function secretTagsOf(venue: Pick<Venue, "layouts" | "dialect">): Set<number> {
  const tags = new Set(STANDARD_SECRET_TAGS);
  const layouts = new Set<Layout>([...venue.layouts, ...Object.values(venue.dialect.headers)]);
  for (const layout of layouts) {
    for (const { tag, spec, entry } of layout.fields) {
      if (spec.secret === true) tags.add(tag);
      if (entry !== undefined) layouts.add(entry);
    }
  }
  return tags;
}
