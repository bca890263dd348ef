import { MAX_MESSAGE_BYTES } from "../../../src/fix/dialect.js";
import type { Values } from "../../../src/fix/layout.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { Condition, FixDictionary, Layout, Message } from "../../model/fix/fix-model.js";
import { type Contents, type Draft, bodyOf, headerOf, placesOf } from "./draft.js";
import { Filler, type Fullness, SampleError } from "./filler.js";
import { breachesOf, demand, prune, repair, wish } from "./search.js";
import { toValues } from "./wire-values.js";
import { avoidRivals, keepGiven } from "./wishes.js";

export interface SampleOptions {
  /** The sender, for a message that both sides may send. The client by default. */
  readonly from?: Sender | undefined;
  /** Only what the rules require, which is the default, or as many optional members as they allow. */
  readonly fullness?: Fullness | undefined;
  /**
   * Preferred values by property, of the message or else of the header. Each is kept if the message allows it along
   * with those before it, so put first what matters most. Other keys are ignored.
   */
  readonly given?: object | undefined;
  /** The moment that dates and times start from. It is fixed by default, so that samples do not change. */
  readonly now?: Date | undefined;
}

/** The input of a message's constructor, and the header for its `encode`. */
export interface Sample {
  readonly header: Values;
  readonly body: Values;
}

const SAMPLE_TIME = new Date("2026-03-02T14:30:00Z");

/**
 * Values that make a valid message, the same on every run.
 * @throws {SampleError} if none were found, as when the dictionary's rules contradict each other.
 */
export function sampleValues(dictionary: FixDictionary, message: Message, options: SampleOptions = {}): Sample {
  const { header, body, contents } = sampleDraft(dictionary, message, options);
  return { header: toValues(header, contents), body: toValues(body, contents) };
}

export function senderOf(message: Message, preferred: Sender | undefined): Sender {
  return message.from === "both" ? (preferred ?? "client") : message.from;
}

export function fillerFor({ policy, encoding }: FixDictionary, message: Message, options: SampleOptions): Filler {
  const occasion = { from: senderOf(message, options.from), now: options.now ?? SAMPLE_TIME, policy };
  return new Filler(occasion, encoding, options.fullness ?? "minimal");
}

export function sampleDraft(dictionary: FixDictionary, message: Message, options: SampleOptions): Draft {
  try {
    return options.fullness === "full"
      ? fullDraft(dictionary, message, options)
      : minimalDraft(dictionary, message, options);
  } catch (error) {
    if (error instanceof SampleError) error.message = `${message.name} has no sample: ${error.message}.`;
    throw error;
  }
}

function minimalDraft(dictionary: FixDictionary, message: Message, options: SampleOptions): Draft {
  const filler = fillerFor(dictionary, message, { ...options, fullness: "minimal" });
  const draft = filledDraft(dictionary, message, options, filler);
  if (!repair(draft, filler)) {
    const rules = breachesOf(draft).map(({ rule }) => `"${rule!.text}"`);
    throw new SampleError(`no way was found to meet ${rules.join(" and ")} along with the other rules`);
  }
  applyWishes(draft, filler, dictionary, message, options);
  prune(draft);
  return draft;
}

/** Starts with everything and takes out what the rules forbid; failing that, starts with the least and adds. */
function fullDraft(dictionary: FixDictionary, message: Message, options: SampleOptions): Draft {
  const framing = `8=${dictionary.beginString}|9=00000000|35=${message.msgType}|10=000|`;
  const room = (dictionary.policy.maxMessageBytes ?? MAX_MESSAGE_BYTES) - framing.length;
  const filler = fillerFor(dictionary, message, options);
  let draft = filledDraft(dictionary, message, options, filler);
  const fits = (): boolean => sizeOf(draft.header, draft.contents) + sizeOf(message, draft.contents) <= room;
  const repaired = repair(draft, filler);
  if (repaired) applyWishes(draft, filler, dictionary, message, options);
  if (!repaired || !fits()) draft = minimalDraft(dictionary, message, options);
  addWhatFits(draft, fillerFor(dictionary, message, { ...options, fullness: "minimal" }), fits);
  return draft;
}

function filledDraft(dictionary: FixDictionary, message: Message, { from }: SampleOptions, filler: Filler): Draft {
  const header = dictionary.headers[senderOf(message, from)];
  const draft: Draft = { header, body: message, contents: new Map(), demands: new Map(), overrides: new Map() };
  filler.fill(bodyOf(draft));
  filler.fill(headerOf(draft));
  return draft;
}

function applyWishes(
  draft: Draft,
  filler: Filler,
  dictionary: FixDictionary,
  message: Message,
  options: SampleOptions,
): void {
  avoidRivals(draft, filler, message, rivalsOf(dictionary, message, senderOf(message, options.from)));
  keepGiven(draft, filler, options.given ?? {});
}

/** The other layouts of the message's type that this side sends. */
export function rivalsOf({ messages }: FixDictionary, message: Message, from: Sender): Message[] {
  return messages.filter(
    (other) => other !== message && other.msgType === message.msgType && senderOf(other, from) === from,
  );
}

/** Holds on to every member that is present, and tries each absent one in turn. */
function addWhatFits(draft: Draft, filler: Filler, fits: () => boolean): void {
  const seen = new Set<string>();
  for (;;) {
    const places = placesOf(draft).filter(({ path }) => !seen.has(path));
    if (places.length === 0) return;
    const absent: [path: string, presence: Condition][] = [];
    for (const { path, layout, contents } of places) {
      seen.add(path);
      for (const member of layout.members) {
        const presence: Condition = { kind: "present", ref: { member, scope: 0 } };
        if (contents.has(member.field.tag)) demand(draft, path, presence);
        else absent.push([path, presence]);
      }
    }
    for (const [path, presence] of absent) wish(draft, filler, path, presence, fits);
  }
}

/** At least the bytes that the layout's members take on the wire. */
function sizeOf(layout: Layout, contents: Contents): number {
  // Outside ASCII a character takes up to three bytes.
  const fieldSize = (tag: number, text: string): number => `${tag}=${text}|`.replace(/[^\0-\x7f]/g, "...").length;
  let size = 0;
  for (const { field, group } of layout.members) {
    const content = contents.get(field.tag);
    if (content === undefined) continue;
    const count = String(content.length);
    if (field.lengthField !== undefined) size += fieldSize(field.lengthField.tag, count);
    if (typeof content === "string") size += fieldSize(field.tag, content);
    else size += content.reduce((sum, entry) => sum + sizeOf(group!, entry), fieldSize(field.tag, count));
  }
  return size;
}
