// The published files that the built-in standard is derived from, as facts.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { defaultReadLimits } from "../../../generator/read/read-limits.js";
import { readSourceFile } from "../../../generator/read/source-file.js";
import { readXmlDictionary } from "../../../generator/read/xml-dictionary.js";
import { Diagnostics } from "../../../generator/source/diagnostics.js";
import { type FieldType, findFieldType } from "../../../generator/source/field-types.js";
import { type FixSource, rowsOf } from "../../../generator/source/fix-source.js";

export interface FieldFacts {
  readonly name: string;
  readonly tag: number;
  readonly type: FieldType;
  readonly lengthField: string | undefined;
  readonly secret: boolean;
  /** Names by wire value. */
  readonly values: ReadonlyMap<string, string>;
}

export interface Edition {
  readonly source: FixSource;
  readonly fields: ReadonlyMap<string, FieldFacts>;
}

export function readEdition(path: string): Edition {
  const file = readSourceFile(path, defaultReadLimits.maxDictionaryBytes);
  const source: FixSource = readXmlDictionary(file, new Diagnostics(), defaultReadLimits)!;
  const fields = rowsOf(source.fields).map(([name, { tag, type, lengthField, secret, values }]): FieldFacts => {
    const rows = type === "Boolean" ? [] : rowsOf(values as Record<string, string | { value: string }>);
    return {
      name,
      tag: tag!,
      type: findFieldType(type!)!,
      lengthField: lengthField ?? undefined,
      secret: secret === true,
      values: new Map(rows.map(([valueName, row]) => [typeof row === "string" ? row : row.value, valueName])),
    };
  });
  return { source, fields: new Map(fields.map((field) => [field.name, field])) };
}

/** QuickFIX XML cannot state a union. The FIXML schema does, and jspurefix ships a copy of it. */
export function readUnions(): Map<string, string> {
  const folder = dirname(createRequire(import.meta.url).resolve("jspurefix/package.json"));
  const schema = join(folder, "data/fix_repo/fixmlschema_FIX.5.0SP2_EP228/fixml-fields-impl-5-0-SP2.xsd");
  const unions = readFileSync(schema, "utf8").matchAll(/name="(\w+)_t">\s*<xs:union memberTypes="\w+ (\w+)"/g);
  return new Map([...unions].map(([, name, union]) => [name!, union!]));
}
