import { runtimeVersion } from "../../../../src/fix/runtime-version.js";
import {
  type RecordEnum,
  type RecordType,
  type RecordsDictionary,
  fieldsOf,
} from "../../../model/records/record-model.js";
import { type Modules, PURE, type Part, bracketed, importOf, indented, unionOf } from "../module.js";
import { proseSentences, sentence } from "../prose.js";
import { docComment, literal, quote } from "../quote.js";
import { declarationsOf } from "./declarations.js";
import { layoutCode } from "./layout-code.js";
import { RUNTIME_IMPORT, valueType } from "./value-code.js";

const FUNCTIONS = ["createReader", "decode", "read", "readAll", "write", "writeAll"];

export function recordModules(dictionary: RecordsDictionary): Modules {
  const modules = new Map<string, Part[]>([
    ["index.ts", indexFile(dictionary)],
    ["codec.ts", codecFile(dictionary)],
    ["format.ts", formatFile(dictionary)],
  ]);
  if (dictionary.enums.length > 0) modules.set("values.ts", dictionary.enums.map(enumOf));
  for (const record of dictionary.records) modules.set(`records/${record.name}.ts`, recordFile(record));
  return modules;
}

function indexFile({ enums, records }: RecordsDictionary): Part[] {
  const exportOf = (names: string[], path: string): string =>
    bracketed("export {", names, `} from ${quote(`./${path}.js`)};`);
  const enumNames = enums.map(({ name }) => name);
  return [
    [
      exportOf(["type AnyRecord", "codec", ...FUNCTIONS], "codec"),
      ...(enums.length > 0 ? [exportOf(enumNames, "values")] : []),
    ].join("\n"),
    records.map(({ name }) => exportOf([name, `type ${name}Input`], `records/${name}`)).join("\n"),
  ];
}

function codecFile(dictionary: RecordsDictionary): Part[] {
  const names = dictionary.records.map(({ name }) => name);
  const { title, version } = dictionary;
  return [
    [
      RUNTIME_IMPORT,
      ...importOf(["format"], "./format.js"),
      ...names.flatMap((name) => importOf([`type ${name}`, `layout as layoutOf${name}`], `./records/${name}.js`)),
    ].join("\n"),
    { type: { name: "AnyRecord", isExported: true, type: unionOf(names) } },
    [
      ...docComment([
        sentence(version === undefined ? title : `${title}, version ${version}`),
        ...proseSentences(dictionary),
      ]),
      bracketed(
        `export const codec = ${PURE} records.defineRecordCodec<AnyRecord>(format, [`,
        names.map((name) => `layoutOf${name}`),
        "]);",
      ),
    ].join("\n"),
    `export const { ${FUNCTIONS.join(", ")} } = codec;`,
  ];
}

function formatFile({ format }: RecordsDictionary): Part[] {
  const linesOf = (values: object): string[] =>
    Object.entries(values).map(([key, item]) => `${key}: ${literal(item)},`);
  const { session, ...plain } = format;
  const settings = [...linesOf(plain), ...(session ? ["session: {", ...indented(linesOf(session)), "},"] : [])];
  return [
    RUNTIME_IMPORT,
    [
      `export const format = ${PURE} records.defineRecordFormat(${runtimeVersion}, {`,
      ...indented(settings),
      "});",
    ].join("\n"),
  ];
}

function enumOf({ name, values }: RecordEnum): string {
  return [
    `export const ${name} = {`,
    ...indented(values.map((value) => `${value.name}: ${literal(value.value)},`)),
    "} as const;",
    `export type ${name} = (typeof ${name})[keyof typeof ${name}];`,
  ].join("\n");
}

function recordFile(record: RecordType): Part[] {
  const usesValues = fieldsOf(record.members).some((field) => valueType(field, "record").startsWith("values."));
  const imports = [
    RUNTIME_IMPORT,
    ...importOf(["format"], "../format.js"),
    ...(usesValues ? ['import type * as values from "../values.js";'] : []),
  ];
  return [imports.join("\n"), ...declarationsOf(record), ...layoutCode(record)];
}
