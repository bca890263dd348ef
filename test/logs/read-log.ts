import { expect } from "vitest";
import { toJson } from "../../generator/tools/logs/json-view.js";
import { LogDecoder, type LogOptions } from "../../generator/tools/logs/log-decoder.js";
import { type LogEntry, LogReader } from "../../generator/tools/logs/log-reader.js";
import { toText, unreadableText } from "../../generator/tools/logs/text-view.js";
import type { Venue } from "../../src/fix/venue.js";

/** A polaris order whose only fault is `59=9`. */
export const ORDER =
  "8=FIX.4.2|9=218|35=D|34=1|49=CLIENT|52=20260302-14:30:00.000|56=POLARIS|57=NYSEFB|115=FIRM1|128=FIRM1|11=ORD1002|" +
  "18=1 n|21=1|38=100|40=2|44=101.25|54=1|55=ACME|59=9|60=20260302-14:30:00.000|100=XNYS|386=1|336=2|528=A|7928=T|" +
  "9115=ID11|10=010|";
export const ITS_FAULT = ["value-incorrect 59"];

export function read(venue: Venue, log: string | Buffer, options: LogOptions = {}, size = Infinity): LogEntry[] {
  const reader = new LogReader(new LogDecoder(venue, options));
  const bytes = typeof log === "string" ? Buffer.from(log) : log;
  const entries = [];
  for (let at = 0; at < bytes.length; at += size) entries.push(...reader.push(bytes.subarray(at, at + size)));
  return [...entries, ...reader.end()];
}

export const faultsOf = (entry: LogEntry): string[] | string =>
  entry.kind === "message" ? entry.problems.map(({ reason, tag }) => `${reason} ${tag}`) : entry.cause;

/** The problems of each message, or why it cannot be read. They must not depend on how the log is cut into chunks. */
export function verdicts(venue: Venue, log: string | Buffer, options: LogOptions = {}): (string[] | string)[] {
  const whole = read(venue, log, options).map(faultsOf);
  for (const size of [1, 37])
    expect(read(venue, log, options, size).map(faultsOf), `in chunks of ${size}`).toEqual(whole);
  return whole;
}

/** All that the command line would print, as text and as JSON. */
export function shown(entries: readonly LogEntry[]): string {
  const style = { escape: String, heading: String, faint: String, problem: String };
  return entries
    .map((entry) => (entry.kind === "message" ? toText(entry, style) + toJson(entry) : unreadableText(entry)))
    .join("\n");
}

/** Frames the fields, with the given separator for SOH. */
export function framed(fields: readonly string[], separator = "|", beginString = "FIX.4.4"): string {
  const body = fields.map((field) => `${field}\x01`).join("");
  const head = `8=${beginString}\x019=${body.length}\x01${body}`;
  const sum = Buffer.from(head, "latin1").reduce((total, byte) => total + byte, 0) % 256;
  return `${head}10=${String(sum).padStart(3, "0")}\x01`.replaceAll("\x01", separator);
}
