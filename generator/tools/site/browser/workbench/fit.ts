// Which dictionary a log belongs to.
import { STANDARD_DATA_TAGS, Tag } from "../../../../../src/fix/tags.js";
import { STANDARD_SECRET_TAGS } from "../../../../../src/text/secrets.js";
import { type Finding, MessageFinder } from "../../../logs/find/finder.js";
import { type WireField, splitFields } from "../../../logs/wire-fields.js";
import { FINGERPRINTS } from "../../paths.js";
import type { Fingerprint } from "../../script-data.js";
import { delivered } from "../dom.js";
import { type Codec, codecOf } from "./codecs.js";
import type { Log } from "./log.js";
import { type Content, linesOf } from "./source.js";

export interface Fit {
  readonly id: string;
  /** What is wrong with an entry, on average. 0 is a perfect fit. */
  readonly misfit: number;
  /** Even the best may be far off. */
  readonly isLikely: boolean;
  readonly isStandard: boolean;
  readonly seesSecret: boolean;
}

const SAMPLE_LENGTH = 32 * 1024;
const MOST_SAMPLES = 32;
/** Only so many FIX dictionaries have their code loaded and tried. */
const SHORTLIST = 4;
/** As bad as this many problems: a type that the dictionary lacks, or another version. */
export const FOREIGN = 10;
/** So many messages, and none of them valid, are hardly of that dictionary. */
const MANY = 5;
/** Better than one problem a line, which a time in front of a record may come to in some other format. */
const PREFIXED = 0.5;
const LONGEST_PREFIX = 200;
/** Any text is a record with a few problems in some format. */
const MOST_RECORD_PROBLEMS = 1.5;

/** The likely dictionaries, and `also`, each tried on the log's start. The best comes first. */
export async function fitsOf(content: Content, also: string): Promise<Fit[]> {
  const { sample, findings } = sampleOf(content);
  const messages = findings.map((each) => splitFields((each.kind === "found" && each.wire) || "", STANDARD_DATA_TAGS));
  const ranked = (await delivered<Fingerprint[]>(FINGERPRINTS))
    .filter(({ protocol }) => (protocol === "fix") === findings.length > 0)
    .map((print) => ({
      ...print,
      distance: distanceOf(print, messages),
      isNamed: messages.some((each) => isNamed(print, each)),
    }))
    .sort((a, b) => a.distance - b.distance);
  const venues = ranked.filter(({ isStandard }) => !isStandard).slice(0, findings.length === 0 ? undefined : SHORTLIST);
  // A log that names its venue is held to that venue's rules, however many it breaks.
  const hasVenue = venues.some((venue) => venue.isNamed && venue.distance < FOREIGN);
  const standard = hasVenue ? undefined : ranked.find(({ isStandard }) => isStandard);
  const tried = new Set([...venues, ...ranked.filter((each) => each === standard || each.id === also)]);
  const fits = [...tried].map(async ({ id, distance, isNamed, isStandard = false }) => {
    const codec = await codecOf(id);
    const log = codec.newLog({ ignoreFraming: true, unknownTags: "reject" });
    log.push(sample);
    log.end();
    const lines = linesOf(sample);
    const masked = log.masked(lines);
    const secretive = lines.filter((line, index) => line !== masked[index]);
    const seesSecret = secretive.length > 0;
    const isPrefixed = log.noun === "record" && secretive.slice(0, MANY).some((line) => endsInLogin(line, codec));
    const misfit = Math.min(distance + misfitOf(log, sample.length < content.length), isPrefixed ? PREFIXED : Infinity);
    const isAllWrong =
      !isNamed && log.entries.length >= MANY && log.entries.every(({ problemCount }) => problemCount > 0);
    const isLikely = log.noun === "message" ? misfit < FOREIGN && !isAllWrong : misfit < MOST_RECORD_PROBLEMS;
    return { id, misfit, isLikely, isStandard, seesSecret };
  });
  const sorted = (await Promise.all(fits)).sort((a, b) => a.misfit - b.misfit);
  // Where none fits, the one that knows a secret in the text must be the one to show it.
  const isAnyLikely = sorted.some(({ isLikely }) => isLikely);
  return isAnyLikely ? sorted : sorted.sort((a, b) => Number(b.seesSecret) - Number(a.seesSecret));
}

/** The first stretch that holds a FIX message, or else the start. */
function sampleOf(content: Content): { sample: Content; findings: Finding[] } {
  for (let at = 0; at < Math.min(content.length, MOST_SAMPLES * SAMPLE_LENGTH); at += SAMPLE_LENGTH) {
    const sample = content.slice(at, at + SAMPLE_LENGTH);
    const finder = new MessageFinder({ dataTags: STANDARD_DATA_TAGS, secrets: STANDARD_SECRET_TAGS });
    const findings = [...finder.push(sample), ...finder.end()];
    if (findings.length > 0) return { sample, findings };
  }
  return { sample: content.slice(0, SAMPLE_LENGTH), findings: [] };
}

/** Whether a valid record with a secret starts at one of the line's later words. */
function endsInLogin(line: string, codec: Codec): boolean {
  return [...line.slice(0, LONGEST_PREFIX).matchAll(/(?<=[^A-Za-z\d])[A-Za-z\d]/g)].some(({ index }) => {
    const [log, rest] = [codec.newLog({}), line.slice(index)];
    log.push(rest);
    log.end();
    return log.entries[0]?.problemCount === 0 && log.masked([rest])[0] !== rest;
  });
}

function distanceOf(print: Fingerprint, messages: readonly (readonly WireField[])[]): number {
  if (print.protocol === "records") return 0;
  const tags = new Set(print.tags);
  const distances = messages.map((fields) => {
    const valueOf = (wanted: number): string => fields.find(({ tag }) => tag === wanted)?.value ?? "";
    const version = valueOf(Tag.BeginString);
    return (
      new Set(fields.flatMap(({ tag }) => (tag === undefined || tags.has(tag) ? [] : tag))).size +
      (version === "" || version === (print.beginString ?? version) ? 0 : FOREIGN) +
      (print.msgTypes.includes(valueOf(Tag.MsgType)) ? 0 : FOREIGN) +
      (isNamed(print, fields) ? 0 : 1)
    );
  });
  return average(distances);
}

function isNamed(print: Fingerprint, fields: readonly WireField[]): boolean {
  const isCompId = (tag: number | undefined): boolean => tag === Tag.SenderCompID || tag === Tag.TargetCompID;
  return print.protocol === "fix" && fields.some(({ tag, value }) => isCompId(tag) && print.compIds.includes(value));
}

function misfitOf({ entries }: Log, isCut: boolean): number {
  const read = entries.filter(({ category }) => category !== "fault");
  const whole = isCut && read.length > 1 ? read.slice(0, -1) : read;
  if (whole.length === 0) return FOREIGN;
  return average(whole.map(({ category, problemCount }) => (category === "unknown" ? FOREIGN : problemCount)));
}

function average(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
}
