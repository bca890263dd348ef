import { element } from "../dom.js";

const SPARE_LINES = 10;

/** A listbox of any length, of which only the lines in sight exist. Its `--line-height` is in pixels. */
export class LongList {
  /** -1 in an empty list. */
  chosen = -1;
  #count = 0;
  readonly #box: HTMLElement;
  readonly #sheet = element("div", { role: "presentation" });
  readonly #lines = new Map<number, HTMLElement>();
  readonly #draw: (index: number) => HTMLElement;
  readonly #onChoice: () => void;

  constructor(box: HTMLElement, draw: (index: number) => HTMLElement, onChoice: () => void) {
    this.#box = box;
    this.#draw = draw;
    this.#onChoice = onChoice;
    box.append(this.#sheet);
    box.addEventListener("scroll", () => this.#paint());
    box.addEventListener("keydown", (event) => this.#press(event));
    new ResizeObserver(() => this.#paint()).observe(box);
  }

  reset(count: number, chosen: number): void {
    this.#count = count;
    this.#lines.clear();
    this.#sheet.replaceChildren();
    this.#sheet.style.height = `calc(${count} * var(--line-height))`;
    this.choose(chosen);
  }

  choose(index: number): void {
    this.chosen = Math.min(Math.max(index, 0), this.#count - 1);
    const [box, height] = [this.#box, this.#lineHeight];
    const top = this.chosen * height;
    const inSight = Math.min(top, Math.max(box.scrollTop, top + height - box.clientHeight));
    // After a jump, what came before the line matters as much as what follows.
    box.scrollTop = Math.abs(inSight - box.scrollTop) > 2 * height ? top - box.clientHeight / 2 : inSight;
    this.#paint();
    this.#onChoice();
  }

  get #lineHeight(): number {
    return parseFloat(getComputedStyle(this.#box).getPropertyValue("--line-height"));
  }

  #press(event: KeyboardEvent): void {
    const page = Math.floor(this.#box.clientHeight / this.#lineHeight);
    const moves = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: Infinity, Home: -Infinity };
    if (!Object.hasOwn(moves, event.key)) return;
    event.preventDefault();
    this.choose(this.chosen + moves[event.key as keyof typeof moves]);
  }

  #paint(): void {
    const [{ scrollTop, clientHeight }, height] = [this.#box, this.#lineHeight];
    const first = Math.max(Math.floor(scrollTop / height) - SPARE_LINES, 0);
    const end = Math.min(Math.ceil((scrollTop + clientHeight) / height) + SPARE_LINES, this.#count);
    for (const index of this.#lines.keys()) if (index < first || index >= end) this.#lines.delete(index);
    const lines = Array.from({ length: Math.max(end - first, 0) }, (_, offset) => this.#lineAt(first + offset));
    this.#sheet.style.paddingTop = `${first * height}px`;
    this.#sheet.replaceChildren(...lines);
    if (this.#lines.has(this.chosen)) this.#box.setAttribute("aria-activedescendant", `line-${this.chosen}`);
    else this.#box.removeAttribute("aria-activedescendant");
  }

  #lineAt(index: number): HTMLElement {
    let line = this.#lines.get(index);
    if (line === undefined) {
      this.#lines.set(index, (line = this.#draw(index)));
      line.id = `line-${index}`;
      line.setAttribute("role", "option");
      line.setAttribute("aria-posinset", String(index + 1));
      line.setAttribute("aria-setsize", String(this.#count));
      line.addEventListener("click", () => this.choose(index));
    }
    line.setAttribute("aria-selected", String(index === this.chosen));
    return line;
  }
}
