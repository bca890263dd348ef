import { button, byId, element } from "../dom.js";
import { badgesOf, drawCard, visible } from "./card.js";
import { type Settings, currentSettings, offerFilters, setFilters, testOf } from "./filters.js";
import { type Entry, type Log, isAmiss } from "./log.js";
import { LongList } from "./long-list.js";
import { drawOrder } from "./order-card.js";
import { type OrderStory, idOf } from "./order-stories.js";
import { inSlices } from "./slices.js";
import { counted } from "./verdict.js";

type Item = Entry | OrderStory;

/** Where the reader is in a log. */
export interface Place {
  readonly settings: Settings;
  readonly chosen: number;
}

const HEADINGS = {
  message: { number: "Line", time: "Time", sender: "From", type: "Type", id: "Order id", words: "Summary" },
  record: { number: "Line", type: "Type", words: "Values" },
  order: { number: "Line", time: "Time", id: "Order id", type: "Status", words: "Terms" },
};

const isStory = (item: Item): item is OrderStory => "moments" in item;
const entriesOf = (item: Item): Entry[] => (isStory(item) ? item.moments.map(({ entry }) => entry) : [item]);

/** The filters, the list, and the chosen line beside it. */
export class LogView {
  #log: Log | undefined;
  #items: Item[] = [];
  #noun: keyof typeof HEADINGS = "message";
  #filtering = new AbortController();
  readonly #onMove: (place: Place) => void;
  readonly #list = new LongList(
    byId("list"),
    (index) => this.#drawLine(this.#items[index]!),
    () => this.#explain(),
  );

  constructor(onMove: (place: Place) => void) {
    this.#onMove = onMove;
    byId("filters").addEventListener("input", () => void this.#filter(this.#items[this.#list.chosen]));
    byId("next-problem").addEventListener("click", () => this.#seek(1));
    byId("bench").addEventListener("keydown", ({ key, target, ctrlKey, metaKey, altKey }) => {
      if (ctrlKey || metaKey || altKey || (target as Element).matches("input:not([type=radio]), select")) return;
      if (key === "n" || key === "p") this.#seek(key === "n" ? 1 : -1);
    });
  }

  hide(): void {
    this.#filtering.abort();
    [this.#log, this.#items] = [undefined, []];
    this.#list.reset(0, 0);
    byId("bench").hidden = true;
  }

  async show(log: Log, { settings, chosen }: Place = { settings: {}, chosen: 0 }): Promise<void> {
    this.#log = log;
    offerFilters(log);
    setFilters({
      ...settings,
      ...(log.orders.length === 0 && { view: "messages" }),
      ...(log.noun === "record" && { since: "", until: "" }),
    });
    byId("bench").hidden = false;
    await this.#filter(chosen);
  }

  /** `wanted` stays chosen if it is still listed, or else what is nearest to it in the other view. */
  async #filter(wanted: Item | number | undefined): Promise<void> {
    this.#filtering.abort();
    const { signal } = (this.#filtering = new AbortController());
    const settings = currentSettings();
    const [log, test] = [this.#log!, testOf(settings)];
    const all: readonly Item[] = settings["view"] === "orders" ? log.orders : log.entries;
    const items: Item[] = [];
    byId("list").setAttribute("aria-busy", "true");
    try {
      await inSlices(all.length, signal, (index) => entriesOf(all[index]!).some(test) && items.push(all[index]!));
    } catch (error) {
      if (signal.aborted) return;
      throw error;
    }
    [this.#items, this.#noun] = [items, all === log.entries ? log.noun : "order"];
    const kin = typeof wanted === "object" ? [wanted, isStory(wanted) ? wanted.moments[0]!.entry : wanted.story] : [];
    byId("list").removeAttribute("aria-busy");
    byId("bench").dataset["lists"] = this.#noun;
    byId("columns").replaceChildren(...cellsOf(HEADINGS[this.#noun], HEADINGS[this.#noun]));
    const total = counted(all.length, this.#noun === "order" ? "order" : "line");
    byId("count").textContent =
      items.length === all.length ? total : `${items.length.toLocaleString("en-US")} of ${total}`;
    this.#list.reset(items.length, typeof wanted === "number" ? wanted : items.findIndex((item) => kin.includes(item)));
  }

  /** Goes round to the next line that has a problem or is a rejection. */
  #seek(step: 1 | -1): void {
    const { length } = this.#items;
    for (let distance = 1; distance <= length; distance++) {
      const index = (this.#list.chosen + step * distance + length) % length;
      if (entriesOf(this.#items[index]!).some((entry) => isAmiss(entry) || entry.isRejection))
        return this.#list.choose(index);
    }
    byId("count").textContent = "No problem or rejection among these lines";
  }

  #explain(): void {
    if (this.#log === undefined) return byId("output").replaceChildren();
    const item = this.#items[this.#list.chosen];
    byId("output").replaceChildren(
      item === undefined
        ? element(
            "p",
            { class: "empty" },
            "Nothing passes these filters. ",
            button("Show all", "link", () => void this.#reveal()),
          )
        : isStory(item)
          ? drawOrder(item, (entry) => void this.#reveal(entry))
          : drawCard(item, item.story && button("Its order", "", () => void this.#reveal(item.story))),
    );
    byId("output").scrollTop = 0;
    this.#onMove({ settings: currentSettings(), chosen: this.#list.chosen });
  }

  async #reveal(item?: Item): Promise<void> {
    setFilters({ view: item !== undefined && isStory(item) ? "orders" : "messages" });
    await this.#filter(item);
    byId("list").focus({ preventScroll: true });
  }

  #drawLine(item: Item): HTMLElement {
    const entries = entriesOf(item);
    const { line, sender, code, name, category } = entries[0]!;
    const { time, id, summary } = entries[0]!.glance();
    const texts = isStory(item)
      ? { id: idOf(item), type: item.wording.standing(item.order), words: item.wording.terms(item.order.terms) }
      : { id, type: name, words: summary };
    const cells = cellsOf(HEADINGS[this.#noun], { number: String(line), time, sender, ...texts });
    const made = element("div", { class: `line ${category}`, "data-sender": sender }, ...cells);
    if (!isStory(item)) made.querySelector(".type")!.prepend(element("code", {}, visible(code)), " ");
    made.append(element("span", { class: "marks" }, ...badgesOf(entries)));
    return made;
  }
}

function cellsOf(columns: object, texts: Readonly<Record<string, string>>): HTMLElement[] {
  return Object.keys(columns).map((column) => element("span", { class: column }, visible(texts[column]!)));
}
