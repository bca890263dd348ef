// The chosen message or record, explained.
import { withUnprintableAs } from "../../../../../src/text/printable.js";
import { countOf } from "../../../../../src/text/wording.js";
import { type Child, button, element, urlOf } from "../dom.js";
import type { Entry } from "./log.js";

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
  readonly href?: string | undefined;
  readonly code?: string | undefined;
  /** Those that belong to no field. */
  readonly problems: readonly string[];
  readonly remarks: readonly string[];
  /** The text itself, in pieces. */
  readonly source: readonly { readonly text: string; readonly isFaulty: boolean }[];
  readonly placeHeading: string;
  readonly fields: readonly FieldLine[];
}

const MOST_FIELDS = 2000;
const MOST_IN_DIGEST = 8;
const LONGEST_TEXT = 4000;

/** Control characters and those that turn the text round are shown, and not obeyed. */
export function visible(text: string): string {
  const shortened = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  return withUnprintableAs(shortened, (code) => (code < 0x20 ? String.fromCharCode(0x2400 + code) : "\ufffd"));
}

/** Empty where all is well. */
export function badgesOf(entries: readonly Entry[]): HTMLElement[] {
  const badge = (style: string, text: string): HTMLElement => element("span", { class: `badge ${style}` }, text);
  const problems = entries.reduce((sum, { problemCount }) => sum + problemCount, 0);
  const warnings = entries.reduce((sum, entry) => sum + entry.warnings.length, 0);
  return [
    problems > 0 && badge("invalid", countOf(problems, "problem")),
    entries.some(({ isRejection }) => isRejection) && badge("rejection", "Rejection"),
    warnings > 0 && badge("conditional", countOf(warnings, "warning")),
  ].filter((each) => each !== false);
}

export function drawCard(entry: Entry, action: Child): HTMLElement {
  const { href, code, problems, remarks, source, placeHeading, fields } = entry.card();
  const shown = fields
    .filter((field, index) => index < MOST_FIELDS || field.problems.length > 0)
    .slice(0, 2 * MOST_FIELDS);
  const rows = shown.map(drawField);
  const badges = badgesOf([entry]);
  const headings = [placeHeading, "Field", "Value"].map((text) => element("th", { scope: "col" }, text));
  const pieces = source
    .slice(0, 2 * MOST_FIELDS)
    .map(({ text, isFaulty }) => (isFaulty ? element("mark", {}, visible(text)) : visible(text)));
  return element(
    "section",
    { class: "card" },
    element(
      "header",
      {},
      element("h2", {}, linked(entry.name, href)),
      code && element("code", { class: "badge" }, visible(code)),
      ...(badges.length > 0 ? badges : [element("span", { class: "badge valid" }, "Valid")]),
      element("small", {}, `Line ${entry.line}`),
      action,
    ),
    entry.isRejection &&
      element("p", { class: "caution refusal" }, visible(entry.glance().summary || "No reason is given.")),
    ...problems.slice(0, MOST_FIELDS).map(problemOf),
    digestOf(shown, rows),
    ...entry.warnings.map(warningOf),
    ...remarks.map((text) => element("p", { class: "caution" }, visible(text))),
    pieces.length > 0 && element("pre", { class: "wire" }, ...pieces),
    rows.length > 0 &&
      element("table", {}, element("thead", {}, element("tr", {}, ...headings)), element("tbody", {}, ...rows)),
    shown.length < fields.length &&
      element("p", { class: "after" }, `${countOf(fields.length - shown.length, "more field")} not shown.`),
  );
}

export function warningOf(text: string): HTMLElement {
  return element("p", { class: "caution warning" }, visible(text));
}

function linked(text: string, href: string | undefined): Child {
  return href === undefined ? text : element("a", { href: urlOf(href) }, text);
}

function problemOf(text: string): HTMLElement {
  return element("p", { class: "problem" }, visible(text));
}

/** The first problems again, each leading to its row, which may lie a screen further down. */
function digestOf(fields: readonly FieldLine[], rows: readonly HTMLElement[]): Child {
  const problems = fields.flatMap((field, index) => field.problems.map((text) => ({ text, row: rows[index]! })));
  const links = problems.slice(0, MOST_IN_DIGEST + 1).map(({ text, row }, index) =>
    button(index < MOST_IN_DIGEST ? visible(text) : `${problems.length - index} more below`, "link", () => {
      row.focus({ preventScroll: true });
      row.scrollIntoView({ block: "center" });
    }),
  );
  return links.length > 0 && element("ul", { class: "digest" }, ...links.map((link) => element("li", {}, link)));
}

function drawField({ place, name, href, value, meaning, depth, startsEntry, problems }: FieldLine): HTMLElement {
  const classes = [problems.length > 0 && "faulty", depth > 0 && "nested", startsEntry && "starts-entry"];
  return element(
    "tr",
    { class: classes.filter(Boolean).join(" "), style: `--depth:${depth}`, tabindex: "-1" },
    element("td", { class: "tag" }, place),
    element("th", { scope: "row" }, linked(name, href)),
    element(
      "td",
      {},
      value ? element("code", {}, visible(value)) : element("i", {}, value === undefined ? "missing" : "blank"),
      meaning !== undefined && meaning !== value && element("span", { class: "meaning" }, ` ${meaning}`),
      ...problems.map(problemOf),
    ),
  );
}
