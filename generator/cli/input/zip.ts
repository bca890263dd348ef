import { Readable, pipeline } from "node:stream";
import { crc32, createInflateRaw } from "node:zlib";
import { quoteValue } from "../../../src/text/wording.js";

/** A problem of the input, not of how the command was used. */
export class ArchiveError extends Error {}

/** An archive that can be read at any place, since its table of contents comes last. */
export interface Archive {
  readonly size: number;
  read(start: number, length: number): Promise<Buffer>;
  stream(start: number, length: number): AsyncIterable<Buffer>;
}

export interface ZipEntry {
  readonly name: string;
  readonly encrypted: boolean;
  readonly method: number;
  readonly crc: number;
  readonly packedSize: number;
  readonly offset: number;
}

const END = Buffer.from("PK\x05\x06", "latin1");
const END_64_LOCATOR = 0x07064b50;
const DIRECTORY_ENTRY = 0x02014b50;
const LOCAL_HEADER = 0x04034b50;
const IN_ZIP_64 = 0xffffffff;
const [STORED, DEFLATED] = [0, 8];
const MAX_DIRECTORY = 16 * 1024 * 1024;

/** The files of an archive, without folders and the notes that macOS adds. */
export async function zipEntries(archive: Archive): Promise<ZipEntry[]> {
  const directory = await readDirectory(archive);
  const entries: ZipEntry[] = [];
  for (let at = 0; at < directory.length;) {
    if (at + 46 > directory.length || directory.readUInt32LE(at) !== DIRECTORY_ENTRY) throw damaged();
    const nameEnd = at + 46 + directory.readUInt16LE(at + 28);
    const extraEnd = nameEnd + directory.readUInt16LE(at + 30);
    const wide = wideNumbers(directory.subarray(nameEnd, extraEnd));
    const [, packedSize = 0, offset = 0] = [24, 20, 42]
      .map((field) => directory.readUInt32LE(at + field))
      .map((value) => (value === IN_ZIP_64 ? wide.shift() : value));
    entries.push({
      name: directory.toString("utf8", at + 46, nameEnd),
      encrypted: (directory.readUInt16LE(at + 8) & 1) === 1,
      method: directory.readUInt16LE(at + 10),
      crc: directory.readUInt32LE(at + 16),
      packedSize,
      offset,
    });
    at = extraEnd + directory.readUInt16LE(at + 32);
  }
  return entries.filter(({ name }) => !/\/$|^__MACOSX\/|(^|\/)\.DS_Store$/.test(name));
}

export async function* unzip(archive: Archive, entry: ZipEntry): AsyncGenerator<Buffer> {
  const name = quoteValue(entry.name);
  if (entry.encrypted) throw new ArchiveError(`${name} in the zip archive is encrypted: unpack it first`);
  if (entry.method !== STORED && entry.method !== DEFLATED)
    throw new ArchiveError(
      `${name} in the zip archive is packed by method ${entry.method}, not deflate: unpack it first`,
    );
  const header = await archive.read(entry.offset, 30);
  if (header.length < 30 || header.readUInt32LE(0) !== LOCAL_HEADER) throw damaged();
  const packed = archive.stream(
    entry.offset + 30 + header.readUInt16LE(26) + header.readUInt16LE(28),
    entry.packedSize,
  );
  // An error on the way reaches the loop below, through the last stream.
  const chunks = entry.method === STORED ? packed : pipeline(Readable.from(packed), createInflateRaw(), () => {});
  let crc = 0;
  for await (const chunk of chunks as AsyncIterable<Buffer>) {
    crc = crc32(chunk, crc);
    yield chunk;
  }
  if (crc !== entry.crc) throw new ArchiveError(`the zip archive is damaged: the checksum of ${name} is wrong`);
}

async function readDirectory(archive: Archive): Promise<Buffer> {
  // The end record may be followed by a comment of up to 64 KB.
  const tailStart = Math.max(0, archive.size - 66_000);
  const tail = await archive.read(tailStart, archive.size - tailStart);
  const end = tail.lastIndexOf(END);
  if (end < 0 || end + 22 > tail.length)
    throw new ArchiveError("the zip archive is cut short: it has no table of contents");
  let [length, start] = [tail.readUInt32LE(end + 12), tail.readUInt32LE(end + 16)];
  if (end >= 20 && tail.readUInt32LE(end - 20) === END_64_LOCATOR) {
    const wideEnd = await archive.read(Math.min(Number(tail.readBigUInt64LE(end - 12)), archive.size), 56);
    if (wideEnd.length < 56) throw damaged();
    [length, start] = [Number(wideEnd.readBigUInt64LE(40)), Number(wideEnd.readBigUInt64LE(48))];
  }
  if (start + length > archive.size || length > MAX_DIRECTORY) throw damaged();
  return archive.read(start, length);
}

/** The sizes and offset that were too large for their places in a directory entry. */
function wideNumbers(extra: Buffer): number[] {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2)) {
    if (extra.readUInt16LE(at) !== 1) continue;
    const numbers = extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
    return Array.from({ length: numbers.length >> 3 }, (_, index) => Number(numbers.readBigUInt64LE(index * 8)));
  }
  return [];
}

function damaged(): ArchiveError {
  return new ArchiveError("the zip archive is damaged: its table of contents cannot be read");
}
