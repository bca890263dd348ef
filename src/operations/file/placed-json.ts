import type { Mistake, Path, Place } from "./mistakes.js";

const MAX_DEPTH = 32;
const GAP = /\s+|\/\/[^\r\n]*|\/\*.*?\*\//sy;
const TOKEN = /[{}[\]:,]|"(?:[^"\\\r\n]|\\.)*"|[\w.+-]+/y;

class SyntaxFault extends Error {}

/**
 * JSON with comments and trailing commas, which knows where each key is. `JSON.parse` would lose the first of two
 * sessions of one name without a word, and quote the file, secrets and all, in its errors.
 */
export class PlacedJson {
  /** `undefined` after a fault of syntax. */
  readonly value: unknown;
  readonly mistakes: Mistake[] = [];
  readonly #text: string;
  readonly #lineStarts: readonly number[];
  readonly #offsets = new Map<string, number>();
  #token = "";
  #start = 0;
  #end = 0;

  constructor(text: string) {
    this.#text = text;
    this.#lineStarts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    try {
      this.#advance();
      const value = this.#value([]);
      if (this.#token !== "") throw new SyntaxFault("There is more after the end of the document.");
      this.value = value;
    } catch (error) {
      if (!(error instanceof SyntaxFault)) throw error;
      this.mistakes.push({ path: [], message: error.message, ...this.#placeAt(this.#start) });
    }
  }

  /** Of a key that is missing, the place of the object that lacks it. */
  placeOf(path: Path): Place {
    const offset = this.#offsets.get(JSON.stringify(path.map(String)));
    return offset === undefined && path.length > 0 ? this.placeOf(path.slice(0, -1)) : this.#placeAt(offset ?? 0);
  }

  #value(path: string[]): unknown {
    if (path.length > MAX_DEPTH) throw new SyntaxFault(`This is nested more than ${MAX_DEPTH} deep.`);
    if (this.#takes("{")) return this.#object(path);
    if (!this.#takes("[")) return this.#literal();
    const items: unknown[] = [];
    this.#each("]", () => items.push(this.#value(this.#marked([...path, String(items.length)], this.#start))));
    return items;
  }

  #object(path: string[]): object {
    const entries = new Map<string, unknown>();
    this.#each("}", () => {
      if (!this.#token.startsWith('"')) throw new SyntaxFault("A key in double quotes is missing here.");
      const [start, key] = [this.#start, this.#literal() as string];
      const own = this.#marked([...path, key], start);
      if (entries.has(key))
        this.mistakes.push({ path: own, message: "This key is here twice.", ...this.#placeAt(start) });
      if (!this.#takes(":")) throw new SyntaxFault("A colon is missing before this.");
      entries.set(key, this.#value(own));
    });
    return Object.fromEntries(entries);
  }

  #each(closer: string, read: () => void): void {
    while (!this.#takes(closer)) {
      if (this.#token === "") throw new SyntaxFault(`A closing "${closer}" is missing.`);
      read();
      if (this.#takes(",") || this.#token === closer || this.#token === "") continue;
      throw new SyntaxFault(`A comma or "${closer}" is missing before this.`);
    }
  }

  #literal(): unknown {
    let value: unknown;
    try {
      value = JSON.parse(this.#token);
    } catch {
      if (this.#token.startsWith('"')) throw new SyntaxFault("This string is not JSON. A backslash is written twice.");
      throw new SyntaxFault(/^\w/.test(this.#token) ? "Text needs double quotes." : "A value is missing here.");
    }
    this.#advance();
    return value;
  }

  #takes(token: string): boolean {
    if (this.#token !== token) return false;
    this.#advance();
    return true;
  }

  #advance(): void {
    for (GAP.lastIndex = this.#end; GAP.test(this.#text);) this.#end = GAP.lastIndex;
    TOKEN.lastIndex = this.#start = this.#end;
    this.#token = TOKEN.exec(this.#text)?.[0] ?? "";
    this.#end += this.#token.length;
    if (this.#token !== "" || this.#start === this.#text.length) return;
    const isString = this.#text[this.#start] === '"';
    throw new SyntaxFault(
      isString ? "This string has no closing quote." : "This is not JSON. Keys and text need double quotes.",
    );
  }

  #marked(path: string[], offset: number): string[] {
    this.#offsets.set(JSON.stringify(path), offset);
    return path;
  }

  #placeAt(offset: number): Place {
    const index = this.#lineStarts.findLastIndex((start) => start <= offset);
    return { line: index + 1, column: offset - this.#lineStarts[index]! + 1 };
  }
}
