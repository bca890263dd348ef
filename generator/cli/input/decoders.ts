import { instantiate } from "../../emit/typescript/in-memory.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import { LogDecoder, type LogOptions } from "../../tools/logs/log-decoder.js";
import { UsageError } from "../usage-error.js";

/** The name by which `TextDecoder` knows an encoding that the user named. Latin-1 is not taken for Windows-1252. */
export function encodingNamed(name: string): string {
  if (/^(?:latin-?1|iso-?8859-1)$/i.test(name)) return "latin1";
  let encoding: string;
  try {
    encoding = new TextDecoder(name).encoding;
  } catch {
    throw new UsageError(`There is no encoding "${name}". Some are utf8, latin1, windows-1252, gbk and shift_jis.`);
  }
  if (encoding.startsWith("utf-16")) throw new UsageError("A file in UTF-16 is known as such: leave --encoding out.");
  return encoding === "utf-8" ? "utf8" : encoding;
}

/** The codec knows Latin-1 and UTF-8. For any other encoding it reads bytes, which the views turn into text. */
export async function decoderFor(dictionary: FixDictionary, options: LogOptions): Promise<LogDecoder> {
  const named = options.encoding === undefined ? dictionary.encoding : encodingNamed(options.encoding);
  const encoding = named === "utf8" ? named : "latin1";
  const { venue } = await instantiate(encoding === dictionary.encoding ? dictionary : { ...dictionary, encoding });
  return new LogDecoder(
    venue,
    { ...options, encoding: named === encoding ? undefined : named },
    dictionary.fields.values(),
  );
}
