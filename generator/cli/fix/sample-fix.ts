import { Tag } from "../../../src/fix/tags.js";
import { printable } from "../../../src/text/printable.js";
import { SOH } from "../../../src/text/ascii.js";
import type { Message as MessageInstance } from "../../../src/fix/message.js";
import type { Sender } from "../../../src/fix/policy.js";
import { listOf } from "../../../src/text/wording.js";
import { type FixModule, instantiate } from "../../emit/typescript/in-memory.js";
import type { FixDictionary, Message } from "../../model/fix/fix-model.js";
import { SampleError, sampleValues, senderOf } from "../../analysis/samples/index.js";
import { didYouMean } from "../../../src/text/suggest.js";
import { writeOutput } from "../output/standard-output.js";
import { UsageError } from "../usage-error.js";

export interface SampleFixOptions {
  readonly full?: boolean;
  readonly from?: Sender;
  readonly bars?: boolean;
}

const BAR = 0x7c;
const MOST_NAMES_LISTED = 20;

/** Prints a valid message of each layout that `wanted` names, or of every layout. */
export async function sampleFix(
  dictionary: FixDictionary,
  wanted: string | undefined,
  options: SampleFixOptions,
): Promise<void> {
  const messages = chosenMessages(dictionary, wanted, options.from);
  const module = await instantiate({ ...dictionary, messages });
  const sent = { client: 0, venue: 0 };
  const failures: string[] = [];
  for (const message of messages) {
    const from = senderOf(message, options.from);
    try {
      await printLine(encodeSample(dictionary, module, message, { ...options, from }, ++sent[from]), options);
    } catch (error) {
      if (!(error instanceof SampleError)) throw error;
      failures.push(error.message);
    }
  }
  if (failures.length > 0) throw new UsageError(failures.join("\n"));
}

function encodeSample(
  dictionary: FixDictionary,
  module: FixModule,
  message: Message,
  { from, full }: SampleFixOptions & { from: Sender },
  seqNum: number,
): Uint8Array {
  const numbering = dictionary.headers[from].members.find(({ field }) => field.tag === Tag.MsgSeqNum);
  const given = numbering && { [numbering.property]: seqNum };
  const { header, body } = sampleValues(dictionary, message, {
    from,
    given,
    fullness: full === true ? "full" : "minimal",
  });
  const Class = module[message.name] as new (input: object) => MessageInstance;
  return new Class(body).encode(header, { from });
}

/** A terminal shows no SOH, and another engine takes nothing else. */
function printLine(bytes: Uint8Array, { bars }: SampleFixOptions): Promise<void> {
  const isForReading = bars === true || process.stdout.isTTY;
  const line = Buffer.from(isForReading ? bytes.map((byte) => (byte === SOH ? BAR : byte)) : bytes);
  return writeOutput(
    process.stdout.isTTY ? `${printable(line.toString())}\n` : Buffer.concat([line, Buffer.from("\n")]),
  );
}

function chosenMessages(dictionary: FixDictionary, wanted: string | undefined, from: Sender | undefined): Message[] {
  const named = wanted === undefined ? dictionary.messages : messagesNamed(dictionary, wanted);
  const isSent = (message: Message): boolean => from === undefined || senderOf(message, from) === from;
  if (named.some(isSent)) return named.filter(isSent);
  // The other side's layout of a type has a name of its own, which the user need not know.
  const counterparts = dictionary.messages.filter(
    (message) => isSent(message) && message.select.length === 0 && message.msgType === named[0]?.msgType,
  );
  if (counterparts.length > 0) return counterparts;
  if (wanted !== undefined) throw new UsageError(`${named[0]!.name} is sent only by the ${named[0]!.from}.`);
  throw new UsageError(`${dictionary.id} has no messages${from === undefined ? "" : ` from the ${from}`}.`);
}

/** An exact match comes first, since `d` and `D` are different types. */
function messagesNamed({ id, messages }: FixDictionary, wanted: string): Message[] {
  const key = wanted.replace(/^35=/, "");
  const loosely = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, "");
  const exact = messages.filter(({ name, msgType }) => name === key || msgType === key);
  const found =
    exact.length > 0
      ? exact
      : messages.filter(({ name, msgType }) => [name, msgType].map(loosely).includes(loosely(key)));
  if (found.length > 0) return found;
  const names = messages.map(({ name }) => name);
  const holding = names.filter((name) => loosely(name).includes(loosely(key)));
  const offered = holding.length > 0 ? holding : names;
  const listed = offered.length > MOST_NAMES_LISTED ? [...offered.slice(0, MOST_NAMES_LISTED), "others"] : offered;
  const hint = didYouMean(key, names) ?? (listed.length === 0 ? "" : `It has ${listOf(listed, "and")}.`);
  throw new UsageError(`${id} has no message "${wanted}". ${hint}`);
}
