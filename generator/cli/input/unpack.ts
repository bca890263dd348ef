import { createWriteStream, readSync } from "node:fs";
import { type FileHandle, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { utf16Of } from "../../source/utf16.js";
import { UsageError } from "../usage-error.js";
import { ArchiveError } from "./archive-error.js";
import type { Progress } from "./progress.js";

export interface UnpackOptions {
  /** The file to read in a zip archive of several. */
  readonly entry?: string | undefined;
  readonly progress: Progress;
}

type Chunks = AsyncIterable<Buffer>;

/** A file in gzip in a zip is as deep as anyone publishes; an archive that holds itself would never end. */
const MAX_LAYERS = 3;
const CHUNK_BYTES = 64 * 1024;

/** The content of a file or of standard input, known by its first bytes and not by its name. */
export async function* unpacked(path: string | undefined, options: UnpackOptions): AsyncGenerator<Buffer | string> {
  const file = path === undefined ? undefined : await open(path);
  try {
    const stats = await file?.stat();
    if (stats?.isDirectory() === true) throw new UsageError(`${path} is a folder, not a file.`);
    if (stats?.isFile() === true) options.progress.total = stats.size;
    const { progress } = options;
    if (stats?.isFile() === true && isZip((await file!.read(Buffer.alloc(4), 0, 4, 0)).buffer)) {
      const { unzipped } = await import("./zip.js");
      const chunks = unzipped(file!, options.entry, (size) => (progress.total = size));
      yield* fromStream(progress.counted(chunks), { progress }, 1);
    } else {
      const chunks = stats?.isFile() === true ? chunksOf(file!) : file?.createReadStream({ autoClose: false });
      yield* fromStream(progress.counted(chunks ?? process.stdin), options, 0);
    }
  } finally {
    await file?.close();
  }
}

/** Without the thread pool, whose hand-overs cost more than the reading does. */
function* chunksOf({ fd }: FileHandle): Generator<Buffer> {
  for (;;) {
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    const length = readSync(fd, chunk);
    if (length === 0) return;
    yield chunk.subarray(0, length);
  }
}

async function* fromStream(source: Chunks, options: UnpackOptions, layers: number): AsyncGenerator<Buffer | string> {
  const { head, chunks } = await peek(source);
  const gzip = head[0] === 0x1f && head[1] === 0x8b;
  const utf16 = utf16Of(head);
  if ((gzip || isZip(head)) && layers >= MAX_LAYERS)
    throw new ArchiveError(`the input is packed more than ${MAX_LAYERS} times over: unpack it first`);
  if (gzip) yield* fromStream((await import("./gzip.js")).gunzipped(chunks), options, layers + 1);
  else if (isZip(head)) yield* fromSpooledZip(chunks, options, layers + 1);
  else yield* utf16 === undefined ? chunks : decoded(chunks, utf16);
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
    await pipeline(chunks, createWriteStream(path));
    file = await open(path);
    // Where an open file can be removed, it then goes however the process ends.
    await rm(folder, { recursive: true }).catch(() => {});
    const { unzipped } = await import("./zip.js");
    yield* fromStream(unzipped(file, options.entry), { progress: options.progress }, layers);
  } finally {
    await file?.close();
    await rm(folder, { recursive: true, force: true });
  }
}

function isZip(head: Buffer): boolean {
  return ["PK\x03\x04", "PK\x05\x06", "PK\x07\x08"].includes(head.toString("latin1", 0, 4));
}

/** As many first bytes as it takes to tell the form, and the whole stream again. */
async function peek(source: Chunks): Promise<{ head: Buffer; chunks: Chunks }> {
  const iterator = source[Symbol.asyncIterator]();
  let head: Buffer = Buffer.alloc(0);
  while (head.length < (head[0] === 0x50 ? 4 : 2)) {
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
