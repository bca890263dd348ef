import { MAX_EDITED_CHARACTERS } from "../../log-limits.js";
import { byId } from "../dom.js";

/** The text box. What comes into it is veiled until it has been read, and is then shown with its secrets masked. */
export class InputBox {
  readonly #box = byId<HTMLTextAreaElement>("input");
  readonly #invitation = this.#box.placeholder;
  /** While someone types, the masked text waits until they leave the box. */
  #isTyping = false;
  #waiting: string | undefined;

  constructor(onText: (text: string, isEdit: boolean) => void) {
    const box = this.#box;
    box.addEventListener("paste", (event) => {
      const text = event.clipboardData?.getData("text/plain") ?? "";
      if (text.length <= MAX_EDITED_CHARACTERS) return;
      event.preventDefault();
      this.empty();
      onText(text, false);
    });
    box.addEventListener("input", (event) => {
      const { value } = box;
      const { data, inputType = "" } = event as InputEvent;
      this.#isTyping = /^delete|^insertLineBreak|Composition/.test(inputType) || data?.length === 1;
      this.#waiting = undefined;
      box.classList.toggle("veiled", !this.#isTyping);
      if (value.length > MAX_EDITED_CHARACTERS) this.empty();
      onText(value, this.#isTyping);
    });
    box.addEventListener("blur", () => {
      this.#isTyping = false;
      if (this.#waiting !== undefined) this.show(this.#waiting);
    });
  }

  show(text: string): void {
    this.#waiting = this.#isTyping ? text : undefined;
    if (!this.#isTyping && this.#box.value !== text) this.#box.value = text;
    if (!this.#isTyping) this.#box.scrollTop = 0;
    this.#box.placeholder = this.#invitation;
    this.#box.classList.remove("veiled");
  }

  /** `reason` says why the log that is read is not in the box. */
  empty(reason?: string): void {
    this.#isTyping &&= reason !== undefined;
    this.show("");
    if (reason !== undefined) this.#box.placeholder = `${reason} Paste or drop another log to replace it.`;
  }
}
