import type { Sender } from "../../../src/fix/policy.js";
import type { FileRecord } from "../../../src/records/record.js";
import { instantiate } from "../../emit/typescript/in-memory.js";
import type { RecordsDictionary } from "../../model/records/record-model.js";
import { sampleFile } from "../../analysis/samples/records.js";
import { UsageError } from "../usage-error.js";
import { recordsNamed } from "./record-choice.js";

/** Prints a valid file with every record, or with those of one name or type. */
export async function sampleRecords(
  dictionary: RecordsDictionary,
  wanted: string | undefined,
  { from }: { readonly from?: Sender },
): Promise<void> {
  const named = wanted === undefined ? dictionary.records : recordsNamed(dictionary, wanted);
  const records = named.filter(({ framing }) => from === undefined || (framing.from ?? from) === from);
  if (records.length === 0) throw new UsageError(`The ${from} sends no such record.`);
  const module = await instantiate(dictionary);
  const samples = sampleFile(dictionary, records).map(({ record, values }) => {
    const RecordClass = module[record.name] as new (input: object) => FileRecord;
    return new RecordClass(values);
  });
  const [invalid] = samples.flatMap((sample) => sample.validate().map(({ message }) => `${sample.kind}: ${message}`));
  if (invalid !== undefined) throw new UsageError(`Cannot make a sample of ${invalid}. Give the field an "example".`);
  process.stdout.write(module.codec.writeAll(samples));
}
