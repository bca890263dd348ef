import { toUtf8 } from "../../../../../src/records/source.js";
import { groupBy } from "../../../../source/group-by.js";
import { toTimeBound } from "../../../logs/filter.js";
import { byId, element } from "../dom.js";
import { visible } from "./card.js";
import { type Entry, type Log, type Query, isAmiss } from "./log.js";

/** What each control above the list is set to, by its name. */
export type Settings = Readonly<Record<string, string>>;

const DEFAULTS: Settings = { view: "messages", find: "", type: "", side: "", since: "", until: "", show: "all" };
/** No layout has this name. */
const APPLICATION = "*";
const MOST_CHOICES = 200;

const controls = (): HTMLInputElement[] => [...byId("filters").querySelectorAll<HTMLInputElement>("[name]")];

export function currentSettings(): Settings {
  const set = controls().filter(({ type, checked }) => type !== "radio" || checked);
  return Object.fromEntries(set.map(({ name, value }) => [name, value]));
}

/** What is not given goes back to its default, and so does a choice that this log does not offer. */
export function setFilters(settings: Settings): void {
  for (const control of controls()) {
    const value = settings[control.name] ?? DEFAULTS[control.name]!;
    if (control.type === "radio") control.checked = control.value === value;
    else control.value = value;
    if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
  }
}

/** Offers the types and senders that this log has. */
export function offerFilters({ entries, orders, noun }: Log): void {
  const option = (value: string, label: string): HTMLElement => element("option", { value }, visible(label));
  const counted = (keyOf: (entry: Entry) => string): HTMLElement[] =>
    [...groupBy(entries, keyOf)]
      .filter(([key]) => key !== "")
      .slice(0, MOST_CHOICES)
      .sort(([a], [b]) => a.localeCompare(b, "en"))
      .map(([key, { length }]) => option(key, `${key} (${length.toLocaleString("en-US")})`));
  const application = noun === "message" ? [option(APPLICATION, "No session messages")] : [];
  byId("type").replaceChildren(option("", "All types"), ...application, ...counted(({ name }) => name));
  byId("side").replaceChildren(option("", "All senders"), ...counted(({ sender }) => sender));
  byId("side").hidden = byId("side").children.length === 1;
  byId("views").hidden = orders.length === 0;
  byId<HTMLInputElement>("find").placeholder =
    noun === "record" ? "Find: any words" : "Find: ORD1002, 39=8, Symbol=ACME";
  byId("times").hidden = noun === "record";
}

/** A time that cannot be read filters nothing, and its box is marked. */
export function testOf({ find = "", type, side, show, ...times }: Settings): (entry: Entry) => boolean {
  const [since, until] = ["since", "until"].map((name) => {
    const text = times[name]?.trim() ?? "";
    const bound = toTimeBound(text);
    byId(name).setAttribute("aria-invalid", String(text !== "" && bound === undefined));
    return bound;
  });
  const query = { ...queryOf(find), since, until };
  return (entry) =>
    (show === "all" || (show === "problems" ? isAmiss(entry) : entry.isRejection)) &&
    (entry.category === "fault" ||
      ((type === "" || (type === APPLICATION ? entry.category !== "session" : entry.name === type)) &&
        (side === "" || entry.sender === side))) &&
    entry.matches(query);
}

/** `11=A1` and `Symbol=ACME` ask for a field, and `44=` for any value of it. The rest is looked for anywhere. */
function queryOf(text: string): Query {
  const terms = text.split(/[\s|]+/).filter((term) => term !== "");
  const pairs = terms.map((term) => /^(\w+)=(.*)$/.exec(term));
  const fields = pairs.flatMap((pair) => (pair ? [{ field: pair[1]!, value: pair[2] || undefined }] : []));
  const escaped = (word: string): string => word.replace(/[^\w]/g, "\\$&");
  const words = terms
    .filter((_, index) => pairs[index] === null)
    .map((word) => new RegExp([...new Set([word, toUtf8(word)])].map(escaped).join("|"), "i"));
  return { words, fields: fields.length > 0 ? fields : undefined };
}
