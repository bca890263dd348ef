import { type DecodeOptions, Decoder } from "./read/decode.js";
import type { Dialect } from "./dialect.js";
import type { UnknownField } from "./layout.js";
import type { Message } from "./message.js";
import type { MessageClass, MessageLayout } from "./message-layout.js";
import type { OrderRules } from "./order-rules.js";
import type { Problem } from "./problem.js";

/** The types of one dictionary. */
export interface VenueTypes {
  /** What a client may send. */
  readonly client: Message<object, never>;
  /** What the venue may send. */
  readonly venue: Message<object, never>;
  readonly header: object;
  readonly headerInput: object;
  /** The constructor input of each side's Logon. */
  readonly clientLogon: object;
  readonly venueLogon: object;
  /** The constructor input of each message that enters an order, by its `kind`. */
  readonly orders?: object;
  /** The fields that a caller may give to replace an order, and to cancel one, where the venue has such a request. */
  readonly replace?: object;
  readonly cancel?: object;
}

/** A valid message that came off the wire. It has its header, and a test of one field tells which others it has. */
export type Decoded<M, Header> = M extends unknown ? M & { readonly header: Header } & CasesOf<M> : never;

type CasesOf<M> = M extends Message<unknown, never, infer Cases> ? Cases : unknown;

type PartialValue<Value> = Value extends Uint8Array
  ? Value
  : Value extends readonly (infer Item)[]
    ? readonly (Item extends object ? PartialFields<Item> : string)[]
    : Value extends number
      ? number | string
      : Value | string;

/** Any field may be absent, hold a value that is not allowed, or hold the text that could not be read. */
export type PartialFields<T> = {
  readonly [Property in Exclude<keyof T, keyof Message>]?: PartialValue<T[Property]>;
} & { readonly unknownFields?: readonly UnknownField[] };

/** What a failed decode could read. */
export type PartialMessage<M, Header> = M extends { kind: string; msgType: string }
  ? Pick<M, "kind" | "msgType"> & PartialFields<M> & { readonly header: PartialFields<Header> }
  : never;

export interface DecodeFailure<M, Header> {
  readonly ok: false;
  readonly problems: Problem[];
  /** The value of tag 35, if there is one. */
  readonly msgType: string | undefined;
  /** There even when the message type is unknown. */
  readonly header: PartialFields<Header> | undefined;
  readonly partial?: PartialMessage<M, Header>;
}

export type DecodeResult<M, Header> =
  { readonly ok: true; readonly message: Decoded<M, Header> } | DecodeFailure<M, Header>;

/** Reads one message and checks everything. With `from`, the result has only that side's classes. */
export interface Decode<Types extends VenueTypes> {
  (
    input: Uint8Array | string,
    options: DecodeOptions & { readonly from: "client" },
  ): DecodeResult<Types["client"], Types["header"]>;
  (
    input: Uint8Array | string,
    options: DecodeOptions & { readonly from: "venue" },
  ): DecodeResult<Types["venue"], Types["header"]>;
  (
    input: Uint8Array | string,
    options?: DecodeOptions,
  ): DecodeResult<Types["client"] | Types["venue"], Types["header"]>;
}

export interface VenueSpec {
  readonly dialect: Dialect;
  readonly title: string;
  readonly messages: readonly MessageClass<unknown>[];
  readonly tagNames: Readonly<Record<number, string>>;
  readonly orders?: OrderRules;
}

/** A compiled dictionary. */
export interface Venue<Types extends VenueTypes = VenueTypes> {
  /** Carries the types; never set. */
  readonly types?: Types;
  readonly protocol: "fix";
  readonly id: string;
  readonly title: string;
  readonly dialect: Dialect;
  readonly layouts: readonly MessageLayout[];
  readonly tagNames: Readonly<Record<number, string>>;
  /** Absent where the standard's meanings hold. */
  readonly orders: OrderRules | undefined;
  readonly decode: Decode<Types>;
}

export function defineVenue<Types extends VenueTypes>(spec: VenueSpec): Venue<Types> {
  const { dialect, title, messages, tagNames, orders } = spec;
  const layouts = messages.map(({ layout }) => layout);
  const decoder = new Decoder(dialect, layouts, tagNames);
  const decode = (input: Uint8Array | string, options?: DecodeOptions): unknown => decoder.decode(input, options);
  return {
    protocol: "fix",
    id: dialect.id,
    title,
    dialect,
    layouts,
    tagNames,
    orders,
    decode: decode as Decode<Types>,
  };
}
