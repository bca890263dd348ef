import { countOf } from "../../../../src/text/wording.js";
import { SEARCH_ENTRIES } from "../paths.js";
import type { SearchEntry } from "../script-data.js";
import { byId, delivered, element, urlOf } from "./dom.js";
import { type Result, SearchIndex } from "./search-index.js";

const MOST_SHOWN = 40;

export function enableSearch(): void {
  const input = byId<HTMLInputElement>("search");
  const box = new SearchBox(input, byId("results"), byId("search-status"));
  input.addEventListener("focus", () => void box.open());
  input.addEventListener("input", () => void box.open());
  input.addEventListener("blur", () => box.close());
  input.addEventListener("keydown", (event) => box.press(event));
  // The focus stays in the input, or the list would close before the click.
  byId("results").addEventListener("mousedown", (event) => event.preventDefault());
  byId("results").addEventListener("click", () => input.blur());
  document.addEventListener("keydown", (event) => {
    const isTyping = (event.target as Element).matches("input:not([type=checkbox]), textarea, select");
    const hasModifier = event.ctrlKey || event.metaKey;
    if (hasModifier ? event.key !== "k" : event.key !== "/" || isTyping) return;
    event.preventDefault();
    input.focus();
    input.select();
  });
}

/** A combobox. Its index is built when it is first used, so that no page waits for it. */
class SearchBox {
  readonly #input: HTMLInputElement;
  readonly #list: HTMLElement;
  readonly #status: HTMLElement;
  #index: SearchIndex | undefined;
  #loading: Promise<SearchIndex> | undefined;
  #active = 0;

  constructor(input: HTMLInputElement, list: HTMLElement, status: HTMLElement) {
    this.#input = input;
    this.#list = list;
    this.#status = status;
  }

  async open(): Promise<void> {
    try {
      this.#index ??= await (this.#loading ??= loadIndex());
    } catch (error) {
      this.#loading = undefined;
      return this.#show([], (error as Error).message);
    }
    if (this.#input.value.trim() === "" || document.activeElement !== this.#input) return this.close();
    const found = this.#index.find(this.#input.value, document.documentElement.dataset["venue"]);
    const total = found.length === 0 ? "Nothing found" : countOf(found.length, "result");
    this.#show(found.slice(0, MOST_SHOWN), found.length > MOST_SHOWN ? `The first ${MOST_SHOWN} of ${total}` : total);
  }

  close(): void {
    this.#show([], "");
  }

  press(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === "ArrowDown") this.#activate(this.#active + 1);
    else if (event.key === "ArrowUp") this.#activate(this.#active - 1);
    else if (event.key === "Enter") void this.#follow();
    else if (event.key === "Escape" && this.#status.textContent !== "") this.close();
    else return;
    event.preventDefault();
  }

  /** A quick typist presses Enter before the index is there. */
  async #follow(): Promise<void> {
    if (this.#list.children.length === 0) await this.open();
    (this.#list.children[this.#active] as HTMLElement | undefined)?.click();
  }

  #show(entries: readonly Result[], status: string): void {
    this.#list.replaceChildren(...entries.map(optionOf));
    this.#status.textContent = status;
    this.#input.setAttribute("aria-expanded", String(entries.length > 0));
    this.#input.removeAttribute("aria-activedescendant");
    this.#activate(0);
  }

  #activate(index: number): void {
    const options = this.#list.children;
    options[this.#active]?.setAttribute("aria-selected", "false");
    this.#active = (index + options.length) % options.length || 0;
    const option = options[this.#active];
    if (option === undefined) return;
    option.setAttribute("aria-selected", "true");
    option.scrollIntoView({ block: "nearest" });
    this.#input.setAttribute("aria-activedescendant", option.id);
  }
}

async function loadIndex(): Promise<SearchIndex> {
  return SearchIndex.of(await delivered<SearchEntry[]>(SEARCH_ENTRIES));
}

function optionOf({ kind, venue, name, code, owner, href, remark }: Result, index: number): HTMLElement {
  const what = kind === "none" ? "" : owner === "" ? kind : `${kind} of ${owner}`;
  return element(
    "a",
    { id: `result-${index}`, role: "option", "aria-selected": "false", tabindex: "-1", href: urlOf(href) },
    element("code", {}, code),
    " ",
    element(
      "span",
      {},
      element("b", {}, name),
      " ",
      element("small", {}, what),
      remark && element("small", { class: "remark" }, remark),
    ),
    " ",
    element("small", {}, venue),
  );
}
