// Decodes the messages of some files over and over, from memory. Usage: node bare-decode.js <index.js> <rounds> <file>...
import { pathToFileURL } from "node:url";
import { decoded, framesOf, sink } from "./rate.js";

const [index, rounds, ...files] = process.argv.slice(2);
const { decode } = await import(pathToFileURL(index));
const frames = files.flatMap((file) => framesOf(file));
for (let round = 0; round < Number(rounds); round++) for (const frame of frames) sink.last = decoded(decode, frame);
