import { readFileSync } from "node:fs";
import { join } from "node:path";
import { XMLParser } from "fast-xml-parser";
import { describe, expect, it } from "vitest";
import { loadFix } from "../support/compile.js";
import { corpus, lacksCorpus, root } from "../support/environment.js";

const NEWEST_FIRST = ["FIX50SP2", "FIXT11", "FIX50SP1", "FIX50", "FIX44", "FIX43", "FIX42", "FIX41", "FIX40"];
const SAME_TYPES: Record<string, string> = {
  XID: "STRING",
  XIDREF: "STRING",
  UTCDATE: "UTCDATEONLY",
  MULTIPLEVALUESTRING: "MULTIPLESTRINGVALUE",
};

const pathOf = (version: string) => join(corpus, `standard/quickfix/${version}.xml`);
const letters = (name: string) => name.replace(/^Value(?=\d)|[^A-Za-z0-9]/g, "").toUpperCase();

describe.skipIf(lacksCorpus())("the standard bases", () => {
  it("give each field the name, type and values of the FIX standard", () => {
    // Read without venuec's own readers.
    const parser = new XMLParser({
      ignoreAttributes: false,
      attributeNamePrefix: "",
      isArray: (name) => name === "value",
    });
    const standard = NEWEST_FIRST.flatMap((version) => parser.parse(readFileSync(pathOf(version))).fix.fields.field);
    const { fields } = JSON.parse(readFileSync(join(root, "dictionaries/standard/fields.json"), "utf8"));
    expect(Object.keys(fields).length).toBeGreaterThan(400);
    for (const [name, { tag, type, values = {} }] of Object.entries(fields)) {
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
    ["fix40", "FIX40"],
    ["fix42", "FIX42"],
    ["fix44", "FIX44"],
    ["fixt11", "FIXT11"],
  ])("%s has the header and session messages of %s", (id, version) => {
    const outline = ({ members }) =>
      members.map(({ field, required, group }) => [field.tag, required, group && outline(group)]);
    const sessionLayer = ({ dictionary: { beginString, headers, messages } }) => ({
      beginString,
      header: outline(headers.client),
      messages: messages
        .filter(({ category }) => category === "session")
        .map((message) => [message.msgType, message.name, outline(message)])
        .sort(),
    });
    expect(sessionLayer(loadFix(`venuec:${id}`))).toEqual(sessionLayer(loadFix(pathOf(version))));
  });
});
