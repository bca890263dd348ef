import { InvalidRecordError } from "../../../../src/records/problem.js";
import { type FileRecord, lineOf } from "../../../../src/records/record.js";
import { fromUtf8 } from "../../../../src/records/source.js";
import type { RecordMember, RecordType, RecordsDictionary } from "../../../model/records/record-model.js";
import { sampleFile } from "../../../analysis/samples/records.js";
import { literal, propertyKey } from "../../../emit/typescript/quote.js";
import { type Example, type GeneratedCode, enclosed, program } from "../example.js";
import { decoderLink } from "../paths.js";

type Values = Readonly<Record<string, unknown>>;

/** An example, or the reason why there is none. */
export function exampleOf(dictionary: RecordsDictionary, record: RecordType, code: GeneratedCode): Example | string {
  // A file has one header, so the others must not stand in for this one.
  const { role } = record.framing;
  const records = dictionary.records.filter((other) => other === record || !role || other.framing.role !== role);
  const samples = sampleFile({ ...dictionary, records }, [record]);
  try {
    const lines = samples.map((sample) => {
      const Class = code.exports[sample.record.name] as new (input: object) => FileRecord;
      const bytes = lineOf(new Class(sample.values));
      return fromUtf8(bytes) ?? bytes;
    });
    const index = samples.findIndex((sample) => sample.record === record);
    const names = [record.name];
    const input = objectCode(record.members, samples[index]!.values, names);
    return {
      input: lines.join("\n"),
      wire: [{ text: lines[index]!, style: undefined }],
      code: program(code.module, names, [
        `const record = new ${record.name}(${input});`,
        "const bytes = record.encode();",
      ]),
      decoderHref: decoderLink(dictionary.id, { text: lines.join("\n") }),
    };
  } catch (error) {
    if (error instanceof InvalidRecordError) return `${record.name} has no sample: ${error.problems[0]!.message}.`;
    throw error;
  }
}

/** Adds to `names` the enums that the code uses. */
function objectCode(members: readonly RecordMember[], values: Values, names: string[]): string {
  const present = members.filter(({ property }) => values[property] !== undefined);
  return enclosed(
    "{",
    present.map((member) => `${propertyKey(member.property)}: ${valueCode(member, values[member.property], names)}`),
  );
}

function valueCode(member: RecordMember, value: unknown, names: string[]): string {
  const itemCode = (item: unknown): string => valueCode(member, item, names);
  if (Array.isArray(value)) return enclosed("[", value.map(itemCode));
  if (member.kind === "group") return objectCode(member.fields, value as Values, names);
  const name = member.enum?.values.find((each) => each.value === value)?.name;
  if (name === undefined) return literal(value);
  names.push(member.enum!.name);
  return `${member.enum!.name}.${name}`;
}
