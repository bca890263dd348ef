// Where everything lies, counted from the site's root. The pages' scripts use this too.

export const HOME = "index.html";
export const ABOUT = "about.html";
export const DECODER = "decoder.html";
export const COMPARISONS = "compare/index.html";
export const SEARCH_ENTRIES = "assets/search-entries.js";
export const FINGERPRINTS = "assets/fingerprints.js";

/** The only folders that a site has, and so the only ones that can hold stale pages. */
export const FOLDERS = ["assets", "compare", "venues"] as const;

export type Section = "index" | "fields" | "header" | "session";

export function sectionPath(id: string, section: Section): string {
  return `venues/${id}/${section}.html`;
}

/** The page of a FIX message or of a record. */
export function layoutPath(id: string, name: string): string {
  return `venues/${id}/layouts/${name}.html`;
}

export function partPath(id: string, name: string): string {
  return `venues/${id}/parts/${name}.html`;
}

export function fieldPath(id: string, tag: number): string {
  return `venues/${id}/fields/${tag}.html`;
}

export function codecPath(id: string): string {
  return `venues/${id}/codec.js`;
}

export function comparisonPath(msgType: string): string {
  return `compare/35-${slug(msgType)}.html`;
}

export function valueAnchor(wire: string): string {
  return `value-${slug(wire)}`;
}

export function topicAnchor(topic: string): string {
  return topic.toLowerCase().replaceAll(" ", "-");
}

/** From a record's property path, such as `legs[1].tierNumber`. */
export function propertyAnchor(path: string): string {
  return `field-${path.replace(/\[\d+\]/g, "").replaceAll(".", "-")}`;
}

/** The text travels in the fragment, which a browser sends to no server. */
export function decoderLink(id: string, given: { readonly text?: string; readonly from?: string } = {}): string {
  return `${DECODER}#${new URLSearchParams({ venue: id, ...given }).toString()}`;
}

/** `d` and `D` are different types, also on a disk that ignores letter case. */
function slug(text: string): string {
  return text.replace(/[^A-Z0-9]/g, (character) =>
    /[a-z]/.test(character) ? `_${character}` : `-${character.charCodeAt(0).toString(16)}-`,
  );
}
