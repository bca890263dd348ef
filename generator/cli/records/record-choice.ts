import { listOf } from "../../../src/text/wording.js";
import type { RecordType, RecordsDictionary } from "../../model/records/record-model.js";
import { didYouMean } from "../../../src/text/suggest.js";
import { UsageError } from "../usage-error.js";

/** The records that a user means by a class name or a type code, in any letter case. */
export function recordsNamed({ id, records }: RecordsDictionary, wanted: string): RecordType[] {
  const byName = records.filter(({ name }) => name.toLowerCase() === wanted.toLowerCase());
  const byType = (code: string): RecordType[] =>
    records.filter(({ framing: { type, select } }) => (type ?? select?.[0])?.values.includes(code.trimEnd()));
  const found = [byName, byType(wanted), byType(wanted.toUpperCase())].find(({ length }) => length > 0);
  if (found !== undefined) return found;
  const names = records.map(({ name }) => name);
  throw new UsageError(
    `${id} has no record "${wanted}". ${didYouMean(wanted, names) ?? `It has ${listOf(names, "and")}.`}`,
  );
}

/** A table has the columns of one layout. */
export function tableRecord(dictionary: RecordsDictionary, wanted: string | undefined): RecordType {
  const candidates = wanted === undefined ? dictionary.records : recordsNamed(dictionary, wanted);
  if (candidates.length === 1) return candidates[0]!;
  throw new UsageError(
    `--csv needs one kind of record. Give --record ${listOf(
      candidates.map(({ name }) => name),
      "or",
    )}.`,
  );
}
