import { FRAMING_TAGS } from "../../../src/fix/tags.js";
import { MASK } from "../../../src/text/secrets.js";
import { latin1Text } from "../../../src/text/ascii.js";
import type { Field } from "../../../src/fix/field.js";
import type { Layout, UnknownField, Values } from "../../../src/fix/layout.js";
import type { LogDecoder, LoggedMessage } from "./log-decoder.js";
import { printableJson } from "../../../src/text/printable.js";

/** One line of `decode --json`. */
export function toJson(decoder: LogDecoder, message: LoggedMessage): string {
  const { layout, line } = message;
  const view = new JsonValues(decoder, decoder.masker.mayHoldSecret(message.wire));
  const header = view.of(message.header, decoder.headers);
  const body = layout === undefined ? {} : view.of(message.body, [layout], header);
  const unknown = layout === undefined ? outsideHeader(decoder, message) : view.unknown;
  const problems = message.problems.map((problem) => ({ ...problem, tag: problem.tag ?? null }));
  return printableJson({
    type: message.msgType ?? null,
    name: layout?.kind ?? null,
    line,
    header,
    body,
    unknown,
    problems,
  });
}

/** Without a layout, no field of the body is known. */
function outsideHeader(decoder: LogDecoder, message: LoggedMessage): UnknownField[] {
  const isKnown = (tag: number): boolean =>
    FRAMING_TAGS.has(tag) || decoder.headers.some((header) => header.ownerOf(tag) !== undefined);
  return decoder
    .fieldsOf(message)
    .flatMap(({ tag, value }) => (tag === undefined || isKnown(tag) ? [] : { tag, value }));
}

class JsonValues {
  readonly unknown: UnknownField[] = [];
  readonly #decoder: LogDecoder;
  readonly #masks: boolean;

  constructor(decoder: LogDecoder, masks: boolean) {
    this.#decoder = decoder;
    this.#masks = masks;
  }

  /** The fields that are present. Those that travel in the header go to `header`, where it is given. */
  of(values: Values, layouts: readonly Layout[], header?: Values): Values {
    const shown: Values = {};
    for (const { fields } of layouts) {
      for (const field of fields) {
        const value = values[field.property];
        if (value === undefined) continue;
        const target = header !== undefined && field.placement !== "body" ? header : shown;
        if (!Object.hasOwn(target, field.property)) target[field.property] = this.#value(field, value);
      }
    }
    for (const { tag, value } of (values["unknownFields"] ?? []) as UnknownField[]) {
      this.unknown.push({ tag, value: this.#text(tag, value) });
    }
    return shown;
  }

  #value({ tag, entry }: Field, value: unknown): unknown {
    if (this.#masks && this.#decoder.masker.isSecret(tag)) return MASK;
    if (typeof value === "string") return this.#text(tag, value);
    if (typeof value === "bigint") return String(value);
    if (value instanceof Uint8Array) return this.#text(tag, this.#decoder.textOf(latin1Text(value)));
    if (!Array.isArray(value)) return value;
    if (entry === undefined) return this.#text(tag, value.join(" ")).split(" ");
    return value.map((values: Values) => this.of(values, [entry]));
  }

  #text(tag: number, text: string): string {
    return this.#masks ? this.#decoder.masker.value(tag, text) : text;
  }
}
