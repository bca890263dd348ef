import { withUnprintableAs } from "../../../../src/text/printable.js";
import { countOf } from "../../../../src/text/wording.js";
import { type Child, element, urlOf } from "./dom.js";

/** A message or a record that the decoder found. Only those that are shown are drawn. */
export interface Finding {
  readonly problemCount: number;
  readonly draw: () => HTMLElement;
}

export interface Findings {
  readonly noun: "message" | "record";
  readonly found: readonly Finding[];
  /** What would be wrong if the text were a whole file. */
  readonly remarks: readonly string[];
}

export interface FieldLine {
  /** A tag, or columns. */
  readonly place: string;
  readonly name: string;
  readonly href: string | undefined;
  /** `undefined` for a field that is missing. */
  readonly value: string | undefined;
  readonly meaning: string | undefined;
  readonly depth: number;
  readonly startsEntry: boolean;
  readonly problems: readonly string[];
}

export interface Card {
  readonly line: number;
  readonly name: string;
  readonly href: string | undefined;
  readonly code: string | undefined;
  readonly problemCount: number;
  /** Those that belong to no field. */
  readonly problems: readonly string[];
  /** The text itself, in pieces. */
  readonly source: readonly { readonly text: string; readonly isFaulty: boolean }[];
  readonly placeHeading: string;
  readonly fields: readonly FieldLine[];
}

const MOST_FIELDS = 2000;
const MOST_IN_DIGEST = 5;

/** Control characters and those that turn the text round are shown, and not obeyed. */
function visible(text: string): string {
  return withUnprintableAs(text, (code) => (code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd"));
}

function linked(text: string, href: string | undefined): Child {
  // In another tab, or the pasted text would be lost.
  return href === undefined ? text : element("a", { href: urlOf(href), target: "_blank" }, text);
}

function problemOf(text: string): HTMLElement {
  return element("p", { class: "problem" }, visible(text));
}

export function drawCard({
  line,
  name,
  href,
  code,
  problemCount,
  problems,
  source,
  placeHeading,
  fields,
}: Card): HTMLElement {
  const verdict = problemCount === 0 ? "Valid" : countOf(problemCount, "problem");
  const headings = [placeHeading, "Field", "Value"].map((text) => element("th", { scope: "col" }, text));
  const pieces = source.slice(0, 2 * MOST_FIELDS);
  const shown = fields
    .filter(({ problems }, index) => index < MOST_FIELDS || problems.length > 0)
    .slice(0, 2 * MOST_FIELDS);
  return element(
    "section",
    { class: "finding" },
    element(
      "header",
      {},
      element("h2", {}, linked(name, href)),
      code && element("code", { class: "badge" }, visible(code)),
      element("span", { class: `badge ${problemCount === 0 ? "valid" : "invalid"}` }, verdict),
      element("small", {}, `Line ${line}`),
    ),
    element(
      "pre",
      { class: "wire" },
      ...pieces.map(({ text, isFaulty }) => (isFaulty ? element("mark", {}, visible(text)) : visible(text))),
    ),
    ...problems.slice(0, MOST_FIELDS).map(problemOf),
    digestOf(fields),
    shown.length > 0 &&
      element(
        "table",
        {},
        element("thead", {}, element("tr", {}, ...headings)),
        element("tbody", {}, ...shown.map(drawField)),
      ),
    shown.length < fields.length &&
      element("p", { class: "after" }, `${countOf(fields.length - shown.length, "more field")} not shown.`),
  );
}

/** The first problems again, since their rows may lie a screen further down. */
function digestOf(fields: readonly FieldLine[]): Child {
  const problems = fields.flatMap((field) => field.problems);
  const rest = problems.length - MOST_IN_DIGEST;
  const lines = [...problems.slice(0, MOST_IN_DIGEST).map(visible), ...(rest > 0 ? [`${rest} more below`] : [])];
  return lines.length > 0 && element("ul", { class: "digest" }, ...lines.map((text) => element("li", {}, text)));
}

function drawField({ place, name, href, value, meaning, depth, startsEntry, problems }: FieldLine): HTMLElement {
  const classes = [problems.length > 0 && "faulty", depth > 0 && "nested", startsEntry && "starts-entry"];
  return element(
    "tr",
    { class: classes.filter(Boolean).join(" "), style: `--depth:${depth}` },
    element("td", { class: "tag" }, place),
    element("th", { scope: "row" }, linked(name, href)),
    element(
      "td",
      {},
      value === undefined ? element("i", {}, "missing") : element("code", {}, visible(value)),
      meaning !== undefined && meaning !== value && element("span", { class: "meaning" }, ` ${meaning}`),
      ...problems.map(problemOf),
    ),
  );
}
