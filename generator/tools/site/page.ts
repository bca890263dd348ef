import type { Prose } from "../../model/fix/fix-model.js";
import type { CodecNotes, SearchEntry } from "./script-data.js";

/** Every `href` is counted from the site's root. */
export interface Link {
  readonly label: string;
  readonly href: string;
  readonly code?: string;
}

/** What the pages of one dictionary show beside their content. */
export interface Menu {
  readonly id: string;
  readonly title: string;
  readonly sections: readonly Link[];
  readonly lists: readonly { readonly heading: string; readonly links: readonly Link[] }[];
}

export interface Page {
  readonly path: string;
  /** The name of a file in templates/. */
  readonly template: string;
  readonly title: string;
  readonly menu?: Menu;
  readonly view: object;
}

/** One dictionary's share of the site. */
export interface Chapter {
  readonly pages: readonly Page[];
  readonly entries: readonly SearchEntry[];
  readonly notes: CodecNotes;
  readonly warnings: readonly string[];
}

export interface Presence {
  readonly label: string;
  readonly style: "required" | "conditional" | "optional";
}

export const REQUIRED: Presence = { label: "Required", style: "required" };
export const CONDITIONAL: Presence = { label: "Conditional", style: "conditional" };
export const OPTIONAL: Presence = { label: "Optional", style: "optional" };

export interface ShownValue {
  readonly wire: string;
  readonly name: string | undefined;
}

export const DIRECTIONS = { client: "Client → venue", venue: "Venue → client", both: "Both ways" } as const;

/** The first doc that there is, and the notes and errata of all. */
export function mergedProse(...sources: readonly Prose[]): Prose {
  return {
    doc: sources.find(({ doc }) => doc !== undefined)?.doc,
    notes: [...new Set(sources.flatMap(({ notes }) => notes))],
    errata: [...new Set(sources.flatMap(({ errata }) => errata))],
  };
}
