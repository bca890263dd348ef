import { Inflate, Z_BLOCK } from "pako";
import { ArchiveError } from "./archive-error.js";

/** Deflate packs a thousandfold at most, so this bounds what is held at once. */
const PIECE = 16 * 1024;

/** By pako, a block at a time: Node's own gunzip drops its last output where other bytes follow the gzip. */
export async function* gunzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const output: Buffer[] = [];
  const open = (): Inflate =>
    Object.assign(new Inflate({ windowBits: 31 }), {
      onData: (data: Uint8Array) => output.push(Buffer.from(data.buffer, data.byteOffset, data.length)),
    });
  let inflate = open();
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += PIECE) {
      // The next member starts here, unless this is padding.
      if (inflate.ended && chunk[at] !== 0) inflate = open();
      inflate.push(chunk.subarray(at, at + PIECE), Z_BLOCK);
      yield* output.splice(0);
      if (inflate.msg === "incorrect header check")
        return console.error("venuec: The gzip data is followed by other bytes, which were not read.");
      if (inflate.err !== 0) throw new ArchiveError(`the compressed file is damaged: ${inflate.msg}`);
    }
  }
  if (!inflate.ended) throw new ArchiveError("the compressed file is cut short");
}
