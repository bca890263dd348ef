import { INSPECT } from "../text/inspect.js";
import { type EncodeOptions, encodeMessage, validateMessage } from "./write/encode.js";
import { fill } from "./write/fill.js";
import type { Layout, UnknownField, Values } from "./layout.js";
import { masked } from "./masked.js";
import { type MessageClass, layoutOf } from "./message-layout.js";
import type { Problem } from "./problem.js";
import { quoteValue } from "../text/wording.js";

export type Checked<M> =
  { readonly ok: true; readonly message: M } | { readonly ok: false; readonly problems: Problem[] };

declare const CASES: unique symbol;

/** The base of every generated message class. */
export abstract class Message<Header = object, HeaderInput = object, Cases = unknown> {
  /** Carries the type of the fields that a valid message has, by the values of others; never set. */
  declare protected readonly [CASES]?: Cases;
  /** The name of the class. It tells layouts apart, since several may share a `msgType`. */
  abstract readonly kind: string;
  /** MsgType (35). */
  abstract readonly msgType: string;
  /** The header that a decoded message came with. */
  abstract readonly header: Header | undefined;
  /** Tags that the dictionary does not list, where they were tolerated. They are encoded again. */
  declare readonly unknownFields?: readonly UnknownField[];

  /** Builds and validates a message from data known only at run time. A key that is no field is a problem. */
  static from<M>(this: MessageClass<M>, data: unknown): Checked<M> {
    const { layout } = this;
    if (typeof data !== "object" || data === null || Array.isArray(data)) {
      const message = `${layout.kind} is built from an object, not ${quoteValue(data)}`;
      return { ok: false, problems: [{ reason: "incorrect-data-format", tag: undefined, path: "", message }] };
    }
    const message = layout.create();
    fill(message, layout, data);
    // A spread message may be of another kind, with fields that have no place here.
    const strays = "kind" in data && "msgType" in data ? [] : strayKeys(layout, data as Values, "");
    const problems = [...strays, ...validateMessage(layout, message)];
    return problems.length === 0 ? { ok: true, message: message as M } : { ok: false, problems };
  }

  /** Everything that is wrong with the message; empty when it is valid. */
  validate(): Problem[] {
    return validateMessage(layoutOf(this), this as unknown as Values);
  }

  /**
   * The message on the wire. A decoded message needs no header.
   * @throws {InvalidMessageError} with all its problems, if the message or the header is not valid.
   */
  encode(header?: HeaderInput, options?: EncodeOptions): Uint8Array {
    return encodeMessage(layoutOf(this), this as unknown as Values, header as object | undefined, options);
  }

  /** `JSON.stringify` gives the fields that are present, and masks secrets. */
  toJSON(): object {
    const layout = layoutOf(this);
    const { client, venue } = layout.dialect.headers;
    return { ...masked(this, [layout]), ...(this.header && { header: masked(this.header, [client, venue]) }) };
  }

  /** So does `console.log`. */
  [INSPECT](): object {
    return this.toJSON();
  }
}

function strayKeys(layout: Layout, data: Values, prefix: string): Problem[] {
  return Object.entries(data).flatMap(([key, value]): Problem[] => {
    const field = layout.byProperty(key);
    const path = prefix + key;
    if (field === undefined) {
      if (value === undefined) return [];
      return [{ reason: "undefined-tag", tag: undefined, path, message: `There is no field ${quoteValue(key)} here` }];
    }
    const { entry: entryLayout } = field;
    if (entryLayout === undefined || !Array.isArray(value)) return [];
    return value.flatMap((entry: unknown, index) =>
      typeof entry === "object" && entry !== null ? strayKeys(entryLayout, entry as Values, `${path}[${index}].`) : [],
    );
  });
}
