import { isUtf8 } from "node:buffer";
import type { FileHandle } from "node:fs/promises";
import { crc32 } from "node:zlib";
import { type Entry, fromFdPromise, getFileNameLowLevel } from "yauzl";
import { listOf, quoteValue } from "../../../src/text/wording.js";
import { UsageError } from "../usage-error.js";
import { ArchiveError } from "./archive-error.js";

/** Folders, and the notes that macOS adds. */
const NO_FILE = /\/$|^__MACOSX\/|(^|\/)\.DS_Store$/;
const MAX_NAMES_SHOWN = 20;

/** The content of the archive's only file, or of the one of this name. */
export async function* unzipped(
  file: FileHandle,
  name: string | undefined,
  onSize?: (bytes: number) => void,
): AsyncGenerator<Buffer> {
  try {
    // Nothing is extracted, so names need not be safe paths.
    const zip = await fromFdPromise(file.fd, { autoClose: false, decodeStrings: false });
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) if (!NO_FILE.test(nameOf(entry))) entries.push(entry);
    const entry = chosen(entries, name);
    const shown = quoteValue(nameOf(entry));
    if (entry.isEncrypted()) throw new ArchiveError(`${shown} in the zip archive is encrypted: unpack it first`);
    onSize?.(entry.uncompressedSize);
    let crc = 0;
    for await (const chunk of (await zip.openReadStreamPromise(entry)) as AsyncIterable<Buffer>) {
      crc = crc32(chunk, crc);
      yield chunk;
    }
    if (crc !== entry.crc32) throw new ArchiveError(`the zip archive is damaged: the checksum of ${shown} is wrong`);
  } catch (error) {
    if (error instanceof ArchiveError || error instanceof UsageError || "syscall" in (error as Error)) throw error;
    const { message } = error as Error;
    throw new ArchiveError(
      message.includes("truncated")
        ? "the zip archive is cut short: it has no table of contents"
        : `the zip archive cannot be read: ${message}`,
    );
  }
}

/** macOS writes names in UTF-8 without saying so. */
function nameOf({ fileNameRaw, generalPurposeBitFlag, extraFields }: Entry): string {
  return isUtf8(fileNameRaw)
    ? fileNameRaw.toString()
    : getFileNameLowLevel(generalPurposeBitFlag, fileNameRaw, extraFields, true);
}

function chosen(entries: readonly Entry[], name: string | undefined): Entry {
  const names = entries.map(nameOf);
  if (entries.length === 0) throw new ArchiveError("the zip archive is empty");
  if (names.includes("[Content_Types].xml") || names.includes("mimetype"))
    throw new ArchiveError("the input is a workbook or a document: use the original file");
  const matches = entries.filter((_, index) => name === undefined || names[index] === name);
  if (matches.length === 1) return matches[0]!;
  const shown = listOf(names.slice(0, MAX_NAMES_SHOWN).map(quoteValue), "and");
  const lacks = name !== undefined && matches.length === 0 ? `has no ${quoteValue(name)}. It ` : "";
  const others = names.length > MAX_NAMES_SHOWN ? ", among others" : "";
  throw new UsageError(`The zip archive ${lacks}holds ${shown}${others}. Choose one with --entry.`);
}
