import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { STANDARD_VERSIONS } from "../../../generator/read/built-in.js";
import { standardField } from "../../../generator/read/standard-fields.js";
import { loadFix } from "../../support/compile.js";
import { corpus, lacksCorpus } from "../../support/environment.js";
import { deriveStandard, quickFixName, standardFolder } from "./derive.js";
import { readUnions } from "./sources.js";

const NEWEST_FIRST = ["FIX50SP2", "FIXT11", "FIX50SP1", "FIX50", "FIX44", "FIX43", "FIX42", "FIX41", "FIX40"];
const SAME_TYPES: Record<string, string> = {
  XID: "STRING",
  XIDREF: "STRING",
  UTCDATE: "UTCDATEONLY",
  MULTIPLEVALUESTRING: "MULTIPLESTRINGVALUE",
};

const pathOf = (version: string) => join(corpus, `standard/quickfix/${version}.xml`);
const letters = (name: string) => name.replace(/^Value(?=\d)|[^A-Za-z0-9]/g, "").toUpperCase();
const common = JSON.parse(readFileSync(join(standardFolder, "fields.json"), "utf8")).fields;

// Read without venuec's own readers.
const parser = new XMLParser({ ignoreAttributes: false, attributeNamePrefix: "", isArray: (name) => name === "value" });
const fieldsOf = (version: string) => parser.parse(readFileSync(pathOf(version))).fix.fields.field;

const valuesOf = ({ values }) => (values?.toSorted().join() === "N,Y" ? undefined : values?.toSorted());
const outline = ({ members }, more?) =>
  members.map((member) => [
    [member.field.tag, member.field.lengthField?.tag, member.required, more?.(member)],
    member.group && outline(member.group, more),
  ]);

describe.skipIf(lacksCorpus())("the standard bases", () => {
  it("give each field the name, type and values of the FIX standard", () => {
    const standard = NEWEST_FIRST.flatMap(fieldsOf);
    expect(Object.keys(common).length).toBeGreaterThan(400);
    for (const [name, { tag, type, values = {} }] of Object.entries(common)) {
      const versions = standard.filter(({ number }) => Number(number) === tag);
      const [newest] = versions;
      expect([name, type.toUpperCase()]).toEqual([newest.name, SAME_TYPES[newest.type] ?? newest.type]);
      const known = versions.flatMap(({ value = [] }) => value);
      for (const [valueName, wire] of Object.entries(values)) {
        const description = known.find((value) => value.enum === String(wire))?.description;
        expect(letters(valueName.replace(/_.*/, "")), `${name} ${wire}`).toBe(letters(description));
      }
      if (type === "Boolean" || tag === 35 || tag === 8) continue;
      expect(Object.values(values).map(String), name).toEqual(
        expect.arrayContaining((newest.value ?? []).map((value) => value.enum)),
      );
    }
  });

  it.each([
    ["fix40", "quickfix/FIX40"],
    ["fix42", "quickfix/FIX42"],
    ["fix44", "quickfix/FIX44"],
    ["fixt11", "orchestra/FIXTSession"],
  ])("%s has the header and session messages of %s", (id, file) => {
    const sessionLayer = ({ dictionary: { headers, messages } }) => ({
      header: outline(headers.client),
      messages: messages
        .filter(({ category }) => category === "session" || id === "fixt11")
        .map((message) => [message.msgType, message.name, outline(message)])
        .sort(),
    });
    expect(sessionLayer(loadFix(`venuec:${id}`))).toEqual(sessionLayer(loadFix(join(corpus, `standard/${file}.xml`))));
  });

  it("give the common fields the unions of the FIXML schema", () => {
    const unions = readUnions();
    const listed = Object.entries(common).filter(([, { values, type }]) => values && type !== "Char");
    expect(listed.map(([name, { open }]) => [name, open])).toEqual(listed.map(([name]) => [name, unions.get(name)]));
  });
});

describe.skipIf(lacksCorpus())("the whole standard", () => {
  it("is what the script derives from the published files", () => {
    const stale = [...deriveStandard(corpus)].filter(
      ([name, text]) => readFileSync(join(standardFolder, name), "utf8") !== text,
    );
    expect(stale.map(([name]) => name)).toEqual([]);
  });

  it.each(NEWEST_FIRST)(
    "has every field of %s under its name, with every value that fits its latest type",
    (version) => {
      const lacking = fieldsOf(version).flatMap(({ name, number, value = [] }) => {
        const { definition, retiredValues } = standardField(name) ?? {};
        if (definition?.tag !== Number(number)) return [name];
        const wires = Object.values({ ...definition.values, ...retiredValues }).map(String);
        const fits = (wire: string) => wires.length > 0 && (definition.type !== "Int" || /^\d+$/.test(wire));
        return value.filter(({ enum: wire }) => number !== "8" && fits(wire) && !wires.includes(wire)).map(() => name);
      });
      expect(lacking).toEqual([]);
    },
  );

  it.each(STANDARD_VERSIONS.map(({ id }) => id))("%s has the layouts and values of QuickFIX's file", (id) => {
    const [ours, theirs] = [loadFix(id), loadFix(pathOf(quickFixName(id)))];
    const isFixt = ours.dictionary.beginString === "FIXT.1.1";
    // As text: comparing thousands of nested members one by one would take minutes.
    const facts = ({ dictionary: { beginString, policy, headers, messages } }) => [
      [beginString, policy.applVerId],
      outline(headers.client),
      ...messages
        .filter(({ msgType }) => !(isFixt && msgType === "n"))
        .map((message) => {
          const values = message.category === "session" ? undefined : valuesOf;
          return `${message.msgType} ${message.name} ${JSON.stringify(outline(message, values))}`;
        })
        .sort(),
    ];
    expect(ours.warnings).toEqual([]);
    expect(facts(ours)).toEqual(facts(theirs));
  });
});
