import { type Stats, createWriteStream } from "node:fs";
import { type FileHandle, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Readable, pipeline } from "node:stream";
import { pipeline as copy } from "node:stream/promises";
import { createGunzip } from "node:zlib";
import { listOf, quoteValue } from "../../../src/text/wording.js";
import { UsageError } from "../usage-error.js";
import type { Progress } from "./progress.js";
import { type Archive, ArchiveError, type ZipEntry, unzip, zipEntries } from "./zip.js";

export interface UnpackOptions {
  /** The file to read in a zip archive of several. */
  readonly entry?: string | undefined;
  readonly progress: Progress;
}

type Chunks = AsyncIterable<Buffer>;

/** A file in gzip in a zip is as deep as anyone publishes; an archive that holds itself would never end. */
const MAX_LAYERS = 3;

/** The content of a file or of standard input, known by its first bytes and not by its name. */
export async function* unpacked(path: string | undefined, options: UnpackOptions): AsyncGenerator<Buffer | string> {
  const file = path === undefined ? undefined : await open(path);
  try {
    const stats = await file?.stat();
    if (stats?.isDirectory() === true) throw new UsageError(`${path} is a folder, not a file.`);
    if (stats?.isFile() === true) options.progress.total = stats.size;
    if (stats?.isFile() === true && isZip(await archiveOf(file!, stats).read(0, 4)))
      yield* fromZip(archiveOf(file!, stats, options.progress), options, 1);
    else
      yield* fromStream(
        options.progress.counted(file?.createReadStream({ autoClose: false }) ?? process.stdin),
        options,
        0,
      );
  } catch (error) {
    throw asArchiveError(error);
  } finally {
    await file?.close();
  }
}

async function* fromStream(source: Chunks, options: UnpackOptions, layers: number): AsyncGenerator<Buffer | string> {
  const { head, chunks } = await peek(source);
  const gzip = head[0] === 0x1f && head[1] === 0x8b;
  if ((gzip || isZip(head)) && layers >= MAX_LAYERS)
    throw new ArchiveError(`the input is packed more than ${MAX_LAYERS} times over: unpack it first`);
  // An error on the way reaches the reader through the last stream.
  if (gzip)
    yield* fromStream(
      pipeline(Readable.from(chunks), createGunzip({ chunkSize: 64 * 1024 }), () => {}),
      options,
      layers + 1,
    );
  else if (isZip(head)) yield* fromSpooledZip(chunks, options, layers + 1);
  else if (head[0] === 0xff && head[1] === 0xfe) yield* decoded(chunks, "utf-16le");
  else if (head[0] === 0xfe && head[1] === 0xff) yield* decoded(chunks, "utf-16be");
  else yield* chunks;
}

async function* fromZip(archive: Archive, options: UnpackOptions, layers: number): AsyncGenerator<Buffer | string> {
  const entry = chosen(await zipEntries(archive), options.entry);
  yield* fromStream(unzip(archive, entry), { ...options, entry: undefined }, layers);
}

/** A zip's table of contents comes last, so one from a pipe goes to disk first. */
async function* fromSpooledZip(
  chunks: Chunks,
  options: UnpackOptions,
  layers: number,
): AsyncGenerator<Buffer | string> {
  const folder = await mkdtemp(join(tmpdir(), "venuec-"));
  const path = join(folder, "input.zip");
  let file: FileHandle | undefined;
  try {
    await copy(chunks, createWriteStream(path));
    file = await open(path);
    // Where an open file can be removed, it then goes however the process ends.
    await rm(folder, { recursive: true }).catch(() => {});
    yield* fromZip(archiveOf(file, await file.stat()), options, layers);
  } finally {
    await file?.close();
    await rm(folder, { recursive: true, force: true });
  }
}

function chosen(entries: readonly ZipEntry[], name: string | undefined): ZipEntry {
  if (entries.length === 0) throw new ArchiveError("the zip archive is empty");
  if (entries.some((entry) => entry.name === "[Content_Types].xml" || entry.name === "mimetype"))
    throw new ArchiveError("the input is a workbook or a document: use the original file");
  const matches = entries.filter((entry) => name === undefined || entry.name === name);
  if (matches.length === 1) return matches[0]!;
  const names = listOf(
    entries.slice(0, 20).map((entry) => quoteValue(entry.name)),
    "and",
  );
  const lacks = name !== undefined && matches.length === 0 ? `has no ${quoteValue(name)}. It ` : "";
  throw new UsageError(
    `The zip archive ${lacks}holds ${names}${entries.length > 20 ? ", among others" : ""}. Choose one with --entry.`,
  );
}

function archiveOf(file: FileHandle, { size }: Stats, progress?: Progress): Archive {
  async function read(start: number, length: number): Promise<Buffer> {
    if (start >= size) return Buffer.alloc(0);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, start);
    return buffer.subarray(0, bytesRead);
  }
  async function* stream(start: number, length: number): Chunks {
    const end = Math.min(start + length, size);
    for (let at = start; at < end; at += 65536) yield await read(at, Math.min(65536, end - at));
  }
  return { size, read, stream: (start, length) => progress?.counted(stream(start, length)) ?? stream(start, length) };
}

function isZip(head: Buffer): boolean {
  return ["PK\x03\x04", "PK\x05\x06"].includes(head.toString("latin1", 0, 4));
}

/** The first four bytes at least, and the whole stream again. */
async function peek(source: Chunks): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < 4) {
    const next = await iterator.next();
    if (next.done === true) break;
    head = Buffer.concat([head, next.value]);
  }
  async function* chunks(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: chunks() };
}

async function* decoded(chunks: Chunks, encoding: string): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding);
  for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

function asArchiveError(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "Z_BUF_ERROR") return new ArchiveError("the compressed file is cut short");
  return code?.startsWith("Z_") === true ? new ArchiveError(`the compressed file is damaged: ${message}`) : error;
}
