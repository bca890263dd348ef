import { readFileSync } from "node:fs";
import { join } from "node:path";
import { printDictionary } from "../../../generator/emit/json/print.js";
import {
  STANDARD_VERSIONS,
  type StandardVersion,
  dictionariesFolder,
  titleOf,
} from "../../../generator/read/built-in.js";
import type { StandardDefinition } from "../../../generator/read/standard-fields.js";
import { rowsOf } from "../../../generator/source/fix-source.js";
import { deriveCatalogue } from "./catalogue.js";
import { type Edition, readEdition, readUnions } from "./sources.js";
import { VersionWriter } from "./version.js";

type Definitions = Record<string, StandardDefinition>;

const CREDIT =
  "The FIX protocol is the FIX Trading Community's. These tags, names, types, values and layouts were taken from the QuickFIX project's data dictionaries and the Community's own files.";
const SESSION_TYPES = new Set("012345A");
/** These two have no session layer among the bases, and state theirs over a neighbour's. */
const BASES: Record<string, string> = { "FIX.4.1": "fix40", "FIX.4.3": "fix44" };

export const standardFolder = join(dictionariesFolder, "standard");

/** `FIX50SP2` for `fix50sp2-full`. */
export function quickFixName(id: string): string {
  return id.replace("-full", "").toUpperCase();
}

/** The text of each derived file in dictionaries/standard, by its name. */
export function deriveStandard(corpus: string): Map<string, string> {
  const read = (name: string) => readEdition(join(corpus, `standard/${name}.xml`));
  const editions = STANDARD_VERSIONS.map(({ id }) => read(`quickfix/${quickFixName(id)}`));
  const [newest, ...older] = editions.toReversed();
  const session = read("orchestra/FIXTSession");
  const common = JSON.parse(readFileSync(join(standardFolder, "fields.json"), "utf8")).fields as Definitions;
  const catalogue = deriveCatalogue([newest!, read("quickfix/FIXT11"), ...older, session], common, readUnions());
  const latest = { ...common, ...catalogue.fields };
  return new Map([
    ["catalogue.json", printDictionary({ $schema: undefined, doc: CREDIT, ...catalogue })],
    ...STANDARD_VERSIONS.map(
      (version, index) =>
        [`${version.id}.json`, printDictionary(dictionaryOf(version, editions[index]!, latest))] as const,
    ),
  ]);
}

function dictionaryOf(version: StandardVersion, edition: Edition, latest: Definitions) {
  const { id, beginString, applVerId } = version;
  const writer = new VersionWriter(edition, latest);
  const { header, trailer, messages } = edition.source;
  const [isFixt, early, hasOwnSession] = [beginString === "FIXT.1.1", beginString < "FIX.4.2", beginString in BASES];
  const replacing = (table: typeof header) => ({ $replace: true, ...writer.members(table) });
  const rows = rowsOf(messages).flatMap(([messageName, { type, fields }]) => {
    if (!SESSION_TYPES.has(type!)) return [[messageName, { type, fields: writer.members(fields) }]];
    return hasOwnSession ? [[messageName, { fields: replacing(fields) }]] : [];
  });
  const layouts = {
    ...(hasOwnSession && { header: replacing(header), trailer: replacing(trailer) }),
    messages: { ...(isFixt && { XMLnonFIX: { inherited: true } }), ...Object.fromEntries(rows) },
    components: writer.components,
  };
  return {
    $schema: "../schema.json",
    format: 1,
    id,
    title: titleOf(version),
    doc: CREDIT,
    extends: `./${BASES[beginString] ?? beginString.replaceAll(".", "").toLowerCase()}.json`,
    ...(hasOwnSession && { beginString }),
    ...(isFixt && { session: { applVerId } }),
    // Engines send fractions under these versions too, though the standard has none.
    ...(early && { types: { UTCTimestamp: { precision: [0, 3, 6, 9] } } }),
    ...layouts,
    fields: writer.fieldChanges(early),
  };
}
