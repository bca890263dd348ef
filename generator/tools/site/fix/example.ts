import { latin1Text } from "../../../../src/text/ascii.js";
import type { Values } from "../../../../src/fix/layout.js";
import type { Message as MessageInstance } from "../../../../src/fix/message.js";
import type { Sender } from "../../../../src/fix/policy.js";
import { MsgType, Tag } from "../../../../src/fix/tags.js";
import { InvalidMessageError } from "../../../../src/fix/problem.js";
import type { FixDictionary, Layout, Member, Message } from "../../../model/fix/fix-model.js";
import { memberWithTag } from "../../../model/fix/walk.js";
import { type Sample, SampleError, sampleValues, senderOf } from "../../../analysis/samples/index.js";
import { toText } from "../../../analysis/samples/wire-values.js";
import { hasEnum, valueExpression } from "../../../emit/typescript/fix/value-code.js";
import { literal, propertyKey, quote } from "../../../emit/typescript/quote.js";
import { type Example, type GeneratedCode, type Token, enclosed, program } from "../example.js";
import { decoderLink } from "../paths.js";

const ORDERS: readonly string[] = [MsgType.NewOrderSingle, MsgType.OrderCancelReplaceRequest];
/** The venue's, also where the dictionary lets either side send them. */
const REPORTS: readonly string[] = [MsgType.ExecutionReport, MsgType.OrderCancelReject];
const LIMIT = "2";

/** An example, or the reason why there is none. */
export function exampleOf(dictionary: FixDictionary, message: Message, code: GeneratedCode): Example | string {
  try {
    return buildExample(dictionary, message, code);
  } catch (error) {
    if (error instanceof SampleError || error instanceof InvalidMessageError) return error.message;
    throw error;
  }
}

function buildExample(dictionary: FixDictionary, message: Message, { exports, module }: GeneratedCode): Example {
  const from = senderOf(message, REPORTS.includes(message.msgType) ? "venue" : undefined);
  const { header, body } = plausibleSample(dictionary, message, from);
  const Class = exports[message.name] as new (input: object) => MessageInstance;
  const bytes = new Class(body).encode(header, { from });
  const wire = dictionary.encoding === "utf8" ? new TextDecoder().decode(bytes) : latin1Text(bytes);
  const input = wire.includes("|") ? wire : wire.replaceAll("\x01", "|");
  const names = [message.name];
  const statements = [
    `const message = new ${message.name}(${objectCode(message, body, names)});`,
    `const bytes = message.encode(${objectCode(dictionary.headers[from], header, names)});`,
  ];
  return {
    input,
    wire: wireTokens(wire),
    code: program(module, names, statements),
    decoderHref: decoderLink(dictionary.id, { from, text: input }),
  };
}

/** A dictionary may require no quantity, nor a price of a limit order, but no trader would leave them out. */
function plausibleSample(dictionary: FixDictionary, message: Message, from: Sender): Sample {
  const least = sampleValues(dictionary, message, { from });
  if (!ORDERS.includes(message.msgType)) return least;
  const propertyOf = (tag: number): string => memberWithTag(message.members, tag)?.property ?? "";
  const has = (tag: number): boolean => least.body[propertyOf(tag)] !== undefined;
  const wanted = [
    !has(Tag.OrderQty) && !has(Tag.CashOrderQty) && [propertyOf(Tag.OrderQty), "100"],
    !has(Tag.Price) && least.body[propertyOf(Tag.OrdType)] === LIMIT && [propertyOf(Tag.Price), "101.25"],
  ].filter((pair) => pair !== false);
  if (wanted.length === 0) return least;
  return sampleValues(dictionary, message, { from, given: { ...least.body, ...Object.fromEntries(wanted) } });
}

function wireTokens(wire: string): Token[] {
  return wire
    .split("\x01")
    .slice(0, -1)
    .flatMap((field) => {
      const tag = /^\d+=/.exec(field)?.[0] ?? "";
      return [
        { text: tag, style: "tag" },
        { text: field.slice(tag.length), style: undefined },
        { text: "|", style: "soh" },
      ];
    });
}

/** Adds to `names` the enums that the code uses. */
function objectCode({ members }: Layout, values: Values, names: string[]): string {
  const present = members.filter(({ property }) => values[property] !== undefined);
  return enclosed(
    "{",
    present.map((member) => `${propertyKey(member.property)}: ${valueCode(member, values[member.property], names)}`),
  );
}

function valueCode(member: Member, value: unknown, names: string[]): string {
  const { group, field } = member;
  if (value instanceof Uint8Array) {
    const text = latin1Text(value);
    return /^[ -~]*$/.test(text) ? `new TextEncoder().encode(${quote(text)})` : `Uint8Array.of(${value.join(", ")})`;
  }
  if (Array.isArray(value)) {
    const itemCode = (item: unknown): string =>
      group === undefined ? valueCode(member, item, names) : objectCode(group, item as Values, names);
    return enclosed("[", value.map(itemCode));
  }
  const wire = toText(member, value);
  if (wire === undefined || !hasEnum(member) || !field.values.some((each) => each.wire === wire)) return literal(value);
  names.push(field.enumName);
  return valueExpression(member, wire);
}
