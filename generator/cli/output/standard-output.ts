import { once } from "node:events";
import { fstatSync, writeFileSync } from "node:fs";

const CANNOT_WRITE = 2;
const BATCH_CHARACTERS = 1 << 15;

/** Makes output that is lost, wholly or in part, end any command with exit 2. */
export function guardOutput(): void {
  const { stdout } = process;
  // Node's stream for a file takes a short write, as on a full disk, for a whole one.
  if (fstatSync(stdout.fd).isFile()) stdout._write = writeWhole;
  // A reader such as `head` may close the pipe early; that is no failure of ours.
  stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") console.error(`venuec: Cannot write the output: ${error.message}`);
    process.exit(error.code === "EPIPE" ? process.exitCode : CANNOT_WRITE);
  });
}

function writeWhole(chunk: Buffer, _encoding: string, done: (error?: Error) => void): void {
  try {
    writeFileSync(process.stdout.fd, chunk);
  } catch (error) {
    return done(error as Error);
  }
  done();
}

/** Writes to standard output, and waits for a slow reader so that nothing piles up in memory. */
export async function writeOutput(data: string | Uint8Array): Promise<void> {
  if (data.length > 0 && !process.stdout.write(data)) await once(process.stdout, "drain");
}

/** Writes the text of each item, many at a time. */
export async function writeEach<Item>(items: Iterable<Item>, textOf: (item: Item) => string): Promise<void> {
  let batch = "";
  for (const item of items) {
    batch += textOf(item);
    if (batch.length < BATCH_CHARACTERS) continue;
    await writeOutput(batch);
    batch = "";
  }
  await writeOutput(batch);
}
