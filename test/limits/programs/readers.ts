import { fileURLToPath } from "node:url";
import { instantiate } from "../../../generator/emit/typescript/in-memory.js";
import { toJson } from "../../../generator/tools/logs/json-view.js";
import { LogDecoder } from "../../../generator/tools/logs/log-decoder.js";
import { type LogEntry, LogReader } from "../../../generator/tools/logs/log-reader.js";
import { toText, unreadableText } from "../../../generator/tools/logs/text-view.js";
import type { FixDictionary } from "../../../generator/model/fix/fix-model.js";
import { loadDictionary } from "../../../generator/model/load.js";
import type { RecordsDictionary } from "../../../generator/model/records/record-model.js";

const load = (path: string) => loadDictionary(fileURLToPath(new URL(path, import.meta.url))).dictionary;

export const { venue } = await instantiate(load("../../session/desk.json") as FixDictionary);
export const { venue: strictVenue } = await instantiate(load("../seeds/fix.json") as FixDictionary);
export const { codec } = await instantiate(load("../seeds/records.json") as RecordsDictionary);

export const bytesOf = (text: string): Uint8Array => Buffer.from(text.replaceAll("|", "\x01"), "latin1");

const plain = (text: string): string => text;

/** The messages of a log, each with what the command line would print of it. */
export function* readLog(chunks: Iterable<Uint8Array>) {
  const reader = new LogReader(new LogDecoder(venue));
  const style = { escape: plain, heading: plain, faint: plain, problem: plain };
  const shown = (entry: LogEntry) =>
    entry.kind === "message"
      ? { wire: entry.wire, problems: entry.problems, shown: toText(entry, style) + toJson(entry) }
      : { wire: "", problems: [{ reason: "unreadable" }], shown: unreadableText(entry) };
  for (const chunk of chunks) yield* reader.push(chunk).map(shown);
  yield* reader.end().map(shown);
}

export function* chunksOf(bytes: Uint8Array, size: number): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}
