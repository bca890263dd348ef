import type { RecordCodec, Venue } from "../../../../../src/runtime.js";
import * as runtime from "../../../../../src/runtime.js";
import { codecPath } from "../../paths.js";
import type { CodecScript } from "../../script-data.js";
import { delivered } from "../dom.js";
import { FixLog } from "./fix-log.js";
import type { Log, ReadOptions } from "./log.js";
import { RecordLog } from "./record-log.js";

export interface Codec {
  readonly example: string;
  readonly newLog: (options: ReadOptions) => Log;
}

const codecs = new Map<string, Codec>();

/** Loads and runs a dictionary's generated code, once. */
export async function codecOf(id: string): Promise<Codec> {
  const { notes, run } = await delivered<CodecScript>(codecPath(id));
  if (!codecs.has(id)) {
    const module = { exports: {} as { venue: Venue; codec: RecordCodec } };
    run(module, () => runtime);
    const newLog: Codec["newLog"] = (options) =>
      notes.protocol === "fix"
        ? new FixLog(module.exports.venue, notes.fields, options)
        : new RecordLog(module.exports.codec, notes.enums, options);
    codecs.set(id, { example: notes.example, newLog });
  }
  return codecs.get(id)!;
}
