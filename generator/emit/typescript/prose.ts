import type { Prose } from "../../model/fix/fix-model.js";

export function proseSentences({ doc, notes, errata }: Prose): string[] {
  return [
    ...(doc === undefined ? [] : [doc]),
    ...notes.map((note) => `Not checked: ${note}`),
    ...errata.map((erratum) => `Erratum: ${erratum}`),
  ].map(sentence);
}

export function sentence(text: string): string {
  return /[.!?]$/.test(text) ? text : `${text}.`;
}
