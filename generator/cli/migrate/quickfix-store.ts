import { createReadStream, existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { Framer } from "../../../src/fix/read/framer.js";
import { UsageError } from "../usage-error.js";
import type { Identity } from "./plan.js";

/** One session in the file store of any QuickFIX. */
export interface QuickFixStore {
  /** The path of its files, up to the last dot. */
  readonly stem: string;
  readonly nextOutbound: number;
  readonly nextInbound: number;
  /** When the numbers last started at 1. */
  readonly startedAt: number;
}

/** `undefined` where the session has never run. */
export function readQuickFixStore(folder: string, identity: Identity): QuickFixStore | undefined {
  for (const name of fileNames(identity)) {
    const stem = join(folder, name);
    // QuickFIX/J once had one file too, and leaves it behind.
    const isSplit = existsSync(`${stem}.senderseqnums`) || existsSync(`${stem}.targetseqnums`);
    const files = isSplit ? [`${stem}.senderseqnums`, `${stem}.targetseqnums`] : [`${stem}.seqnums`];
    if (!isSplit && !existsSync(files[0]!)) continue;
    const [nextOutbound, nextInbound] = files.flatMap((path) => numbersIn(path, isSplit ? 1 : 2)) as [number, number];
    return {
      stem,
      nextOutbound,
      nextInbound,
      startedAt: creationTime(`${stem}.session`) ?? statSync(files[0]!).mtime.getTime(),
    };
  }
  return undefined;
}

/** As QuickFIX/n and quickfixgo, QuickFIX/J, and QuickFIX C++ name a session. The last knows no SubIDs. */
function fileNames({ beginString, senderCompId, targetCompId, header, qualifier }: Identity): string[] {
  const joined = (joint: string, ...parts: (string | undefined)[]): string => parts.filter(Boolean).join(joint);
  const sender = joined("_", senderCompId, header.senderSubId, header.senderLocationId);
  const target = joined("_", targetCompId, header.targetSubId, header.targetLocationId);
  const full = joined("-", beginString, sender, target, qualifier);
  return [full, full.replace(/[^a-z\d.-]/gi, "_"), joined("-", beginString, senderCompId, targetCompId, qualifier)];
}

/** Java writes the text's length in two bytes before it, and may leave the end of an older text after it. */
function textOf(path: string): string {
  const bytes = readFileSync(path);
  const isCounted = bytes[0] === 0 && bytes.length >= 2 + bytes[1]!;
  return new TextDecoder().decode(isCounted ? bytes.subarray(2, 2 + bytes[1]!) : bytes).trim();
}

/** An empty file is that of a session that has not yet sent, or received. */
function numbersIn(path: string, count: 1 | 2): number[] {
  if (statSync(path).size === 0) return Array<number>(count).fill(1);
  const numbers = textOf(path)
    .split(":")
    .map((part) => (/^\d+$/.test(part.trim()) ? Number(part) : 0));
  if (numbers.length === count && numbers.every((number) => number > 0 && Number.isSafeInteger(number))) return numbers;
  throw new UsageError(`${path} is damaged: it should hold ${count === 1 ? "one number" : "two numbers and a colon"}.`);
}

function creationTime(path: string): number | undefined {
  if (!existsSync(path) || statSync(path).size === 0) return undefined;
  const time = timeOf(textOf(path));
  if (time === undefined)
    throw new UsageError(`${path} is damaged: it should hold the time at which the numbers started.`);
  return time;
}

/** A FIX timestamp as in C++ and J, `20260302-143000.000000 Z` as in n, or RFC 3339 as in go. */
export function timeOf(text: string): number | undefined {
  const form = /^(\d{4})-?(\d\d)-?(\d\d)[-T](\d\d):?(\d\d):?(\d\d)(\.\d+)? ?(Z|[+-]\d\d:\d\d)?/;
  const [, year, month, day, hours, minutes, seconds, fraction = "", zone = "Z"] = form.exec(text) ?? [];
  if (year === undefined) return undefined;
  return Date.parse(`${year}-${month}-${day}T${hours}:${minutes}:${seconds}${fraction}${zone}`) || undefined;
}

/** What the session has sent, a piece at a time. Every engine keeps it as a plain stream of messages. */
export async function* sentMessages({ stem }: QuickFixStore): AsyncGenerator<Uint8Array[]> {
  if (!existsSync(`${stem}.body`)) return;
  const framer = new Framer();
  for await (const chunk of createReadStream(`${stem}.body`, { highWaterMark: 1 << 20 })) {
    yield framer.push(chunk as Buffer).flatMap((framed) => (framed.ok ? [Buffer.from(framed.bytes)] : []));
  }
  yield framer.end().flatMap((framed) => (framed.ok ? [framed.bytes] : []));
}
