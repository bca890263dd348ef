import { describe, expect, it } from "vitest";
import { exportAndReload } from "./json-round-trip.js";
import { builtInIds, emitTypeScript } from "../../generator/index.js";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";

const scratch = scratchFolders();
const roundTrip = (name: string) => exportAndReload(name, scratch());

/** The model without what only says where a field was defined. */
function contentOf(dictionary: object): unknown {
  const skipped = (key: string, value: unknown) => key === "standard" || value instanceof Map;
  // A rule of a group may name the group itself, so a member that a rule names is given by its tag.
  const shown = (key: string, value?: { field: { tag: number } }) => (key === "member" ? value?.field.tag : value);
  return JSON.parse(JSON.stringify(dictionary, (key, value) => (skipped(key, value) ? undefined : shown(key, value))));
}

describe("export to JSON", () => {
  it.each(builtInIds())("keeps all of %s, prose included", (id) => {
    const { original, copy, text } = roundTrip(id);
    expect(JSON.parse(text)).not.toHaveProperty("extends");
    expect(diffDictionaries(original, copy)).toEqual([]);
    expect(contentOf(copy)).toEqual(contentOf(original));
    if (original.protocol === "fix") expect(copy).toHaveProperty("simulation", original.simulation);
  });

  it("gives a dictionary that generates the same code", async () => {
    const { original, copy } = roundTrip("edx");
    expect(await emitTypeScript(copy)).toEqual(await emitTypeScript(original));
  });

  it("writes a line for each field, keeps components and mends the slips of XML", () => {
    const xml = `<fix major="4" minor="4">
      <header><field name="BeginString" required="Y"/><field name="Seq" required="Y"/></header>
      <messages><message name="Order" msgtype="D">
        <field name="Side" required="Y"/><field name="Nowhere"/><component name="Thing" required="N"/>
        <group name="NoLost"><field name="Nowhere"/></group>
      </message></messages>
      <components><component name="Thing"><field name="Ticker" required="Y"/></component></components>
      <fields>
        <field number="34" name="Seq" type="SEQNUM"/>
        <field number="54" name="Side" type="INT"><value enum="B" description="BUY"/></field>
        <field number="55" name="Ticker" type="TEXTUAL"/>
        <field number="5000" name="NoLost" type="NUMINGROUP"/>
      </fields></fix>`;
    const { text, warnings } = roundTrip(writeFiles(scratch(), { "acme.xml": xml }));
    expect(warnings).toEqual([]);
    expect(text).toBe(`{
  "$schema": "./node_modules/venuec/dictionaries/schema.json",
  "format": 1,
  "id": "acme",
  "beginString": "FIX.4.4",
  "header": {
    "Seq": "required",
    "PossDupFlag": "optional",
    "OrigSendingTime": "optional"
  },
  "messages": {
    "Order": {
      "type": "D",
      "fields": {
        "Side": "required",
        "Thing": "optional",
        "NoLost": "optional"
      }
    }
  },
  "components": {
    "Thing": {
      "fields": {
        "Ticker": "required"
      }
    }
  },
  "fields": {
    "Seq": { "tag": 34, "type": "SeqNum" },
    "PossDupFlag": { "tag": 43, "type": "Boolean" },
    "Side": { "tag": 54, "type": "String", "values": { "Buy": "B" } },
    "Ticker": { "tag": 55, "type": "String" },
    "OrigSendingTime": { "tag": 122, "type": "UTCTimestamp" },
    "NoLost": { "tag": 5000, "type": "NumInGroup" }
  }
}
`);
  });

  it("follows a renamed field into the conditions of a base, and keeps what one use lifts", () => {
    const path = writeFiles(scratch(), {
      "top.json": { extends: "./base.json", fields: { Kind: { tag: 40 }, Text: { maxLength: 5 } } },
      "base.json": {
        extends: "venuec:fix44",
        components: { Terms: { fields: { Symbol: "required", Account: "required" } } },
        messages: {
          Order: {
            type: "D",
            fields: {
              OrdType: "required",
              Price: { required: { not: { OrdType: "Market" } } },
              Text: { maxLength: null, doc: '"quoted" \u009b\u202e' },
              Terms: { required: true, fields: { Symbol: "optional", Account: null } },
            },
          },
        },
      },
    });
    const { original, copy, text } = roundTrip(path);
    expect(text).toContain('"Price": { "required": { "not": { "Kind": "Market" } } }');
    expect(text).toContain(String.raw`"\"quoted\" \u009b\u202e"`);
    expect(contentOf(copy)).toEqual(contentOf(original));
  });
});
