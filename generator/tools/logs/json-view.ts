import { FRAMING_TAGS } from "../../../src/fix/tags.js";
import { MASK } from "../../../src/text/secrets.js";
import { latin1Text } from "../../../src/text/ascii.js";
import type { Field } from "../../../src/fix/field.js";
import type { Layout, UnknownField, Values } from "../../../src/fix/layout.js";
import type { Problem } from "../../../src/fix/problem.js";
import type { LogDecoder } from "./log-decoder.js";
import type { LoggedMessage } from "./logged-message.js";
import { printableJson } from "../../../src/text/printable.js";

/** One line of `decode --json`. */
export function toJson(message: LoggedMessage): string {
  const { decoder, layout, line, source, otherwise } = message;
  const view = new JsonValues(decoder, decoder.secrets.mayBeIn(message.wire));
  const header = view.of(message.header, decoder.headersOf(message));
  const body = layout === undefined ? {} : view.of(message.body, [layout], header);
  return printableJson({
    type: message.msgType ?? null,
    name: layout?.kind ?? null,
    source,
    line,
    header,
    body,
    unknown: layout === undefined ? outsideHeader(message) : view.unknownOf(message),
    problems: message.problems.map(withTag),
    otherwise: otherwise && {
      from: otherwise.from,
      name: otherwise.layout?.kind,
      problems: otherwise.problems.map(withTag),
    },
  });
}

function withTag(problem: Problem): object {
  return { ...problem, tag: problem.tag ?? null };
}

/** Without a layout, no field of the body is known. */
function outsideHeader(message: LoggedMessage): UnknownField[] {
  const headers = message.decoder.headersOf(message);
  const isKnown = (tag: number): boolean =>
    FRAMING_TAGS.has(tag) || headers.some((header) => header.ownerOf(tag) !== undefined);
  return message.decoder
    .fieldsOf(message)
    .flatMap(({ tag, value }) => (tag === undefined || isKnown(tag) ? [] : { tag, value }));
}

class JsonValues {
  readonly #unknown: UnknownField[] = [];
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
      this.#unknown.push({ tag, value: this.#text(tag, this.#recoded(value)) });
    }
    return shown;
  }

  /** The unknown fields that `of` has met. One that directly follows a secret may be the rest of it, and is masked. */
  unknownOf(message: LoggedMessage): UnknownField[] {
    if (!this.#masks || this.#unknown.length === 0) return this.#unknown;
    const hidden = new Set(this.#decoder.fieldsOf(message).flatMap(({ tag, value }) => (value === MASK ? [tag] : [])));
    return this.#unknown.map(({ tag, value }) => ({ tag, value: hidden.has(tag) ? MASK : value }));
  }

  /** Where an encoding is named, the codec has read each byte as a character. */
  #recoded(text: string): string {
    return this.#decoder.options.encoding === undefined ? text : this.#decoder.textOf(text);
  }

  #value({ tag, entry }: Field, value: unknown): unknown {
    if (this.#masks && this.#decoder.secrets.isSecret(tag)) return MASK;
    if (typeof value === "string") return this.#text(tag, this.#recoded(value));
    if (typeof value === "bigint") return String(value);
    if (value instanceof Uint8Array) return this.#text(tag, this.#decoder.textOf(latin1Text(value)));
    if (!Array.isArray(value)) return value;
    if (entry === undefined) return this.#text(tag, value.join(" ")).split(" ");
    return value.map((values: Values) => this.of(values, [entry]));
  }

  #text(tag: number, text: string): string {
    return this.#masks ? this.#decoder.secrets.value(tag, text) : text;
  }
}
