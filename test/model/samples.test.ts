import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { builtInIds, instantiate, loadDictionary } from "../../generator/index.js";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { type SampleOptions, sampleValues } from "../../generator/analysis/samples/index.js";
import { scratchFolders } from "../support/environment.js";

const newFolder = scratchFolders();

function dictionaryOf(message: object, rest: object = {}): FixDictionary {
  const path = join(newFolder(), "acme.json");
  const source = { format: 1, extends: "venuec:fix44", ...rest };
  const messages = { Order: { type: "D", from: "client", ...message }, ...source["messages"] };
  writeFileSync(path, JSON.stringify({ ...source, messages }));
  const { dictionary, diagnostics } = loadDictionary(path);
  expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  return dictionary as FixDictionary;
}

function sample(dictionary: FixDictionary, options?: SampleOptions) {
  return sampleValues(
    dictionary,
    dictionary.messages.find(({ name }) => name === "Order")!,
    options,
  );
}

const order = {
  fields: {
    ClOrdID: { required: true, maxLength: 8 },
    OrdType: { required: true, values: ["Market", "Limit", "StopLimit"] },
    Price: { required: { OrdType: ["Limit", "StopLimit"] }, forbidden: { OrdType: "Market" }, decimals: 2 },
    StopPx: { required: { OrdType: "StopLimit" }, forbidden: { not: { OrdType: "StopLimit" } } },
    Text: "optional",
  },
};

describe("a sample", () => {
  it("holds only what the rules require", () => {
    expect(sample(dictionaryOf(order))).toEqual({
      header: { senderCompId: "CLIENT", targetCompId: "VENUE", msgSeqNum: 1, sendingTime: "20260302-14:30:00.000" },
      body: { clOrdId: "ORD1002", ordType: "2", price: "101.25" },
    });
  });

  it("when full, takes the values that let the most members in", () => {
    const { body } = sample(dictionaryOf(order), { fullness: "full" });
    expect(Object.keys(body)).toEqual(["clOrdId", "ordType", "price", "stopPx", "text"]);
    expect(body.ordType).toBe("4");
  });

  it("when full, stays within the venue's size limit", async () => {
    const dictionary = dictionaryOf(order, { session: { maxMessageBytes: 160 } });
    const { header, body } = sample(dictionary, { fullness: "full" });
    const { length } = new (await instantiate(dictionary))["Order"](body).encode(header);
    expect(length).toBeLessThanOrEqual(160);
    expect(length).toBeGreaterThan(140);
  });

  it.each([
    [{ type: "Price", above: "0.001", below: "0.002" }, /^0\.001\d*[1-9]$/],
    [{ type: "Qty", min: 150, max: 260, multipleOf: 125 }, /^250$/],
    [{ type: "Int", max: -5 }, /^-5$/],
    [{ type: "Int", length: 4 }, /^\d{4}$/],
    [{ type: "String", length: 12, charset: "a-f" }, /^[a-f]{12}$/],
    [{ type: "String", pattern: "[A-Z]{3}/[A-Z]{3}" }, /^[A-Z]{3}\/[A-Z]{3}$/],
    [{ type: "String", pattern: "X\\d+", length: 30 }, /^X\d{29}$/],
    [{ type: "String", pattern: "[A-Z]+", example: "LONDON" }, /^LONDON$/],
    [{ type: "UTCTimestamp", precision: [9] }, /:00\.0{9}$/],
    [{ type: "MonthYear", length: 8 }, /^\d{8}$/],
  ])("keeps within %j", (field, shape) => {
    const dictionary = dictionaryOf({ fields: { Own: "required" } }, { fields: { Own: { tag: 9001, ...field } } });
    expect(String(sample(dictionary).body.own)).toMatch(shape);
  });

  it("gives each type in the form that messages hold", () => {
    const types = { Big: "Int64", Flag: "Boolean", Flags: "MultipleCharValue" };
    const fields = Object.fromEntries(Object.entries(types).map(([name, type], n) => [name, { tag: 9001 + n, type }]));
    const members = { Big: "required", Flag: "required", Flags: "required", RawData: "required" };
    expect(sample(dictionaryOf({ fields: members }, { fields })).body).toEqual({
      big: 1n,
      flag: false,
      flags: ["A"],
      rawData: new TextEncoder().encode("sample"),
    });
  });

  it("adds the entries that a group must contain, and meets their rules on outer fields", () => {
    const parties = {
      required: true,
      contains: [{ PartyRole: 1 }, { PartyRole: 4 }],
      fields: { PartyID: "required", PartyRole: "required" },
      rules: [{ if: { PartyRole: 4 }, must: { PartyID: { equals: { field: "Account" } } } }],
    };
    const { body } = sample(dictionaryOf({ fields: { Account: "optional", NoPartyIDs: parties } }));
    expect(body.parties).toHaveLength(2);
    expect(body.parties).toContainEqual({ partyId: expect.any(String), partyRole: 1 });
    expect(body.parties).toContainEqual({ partyId: body.account, partyRole: 4 });
  });

  it("meets the header's rules", () => {
    const header = { PossDupFlag: { required: true, const: "Y" }, OrigSendingTime: { required: { PossDupFlag: "Y" } } };
    expect(sample(dictionaryOf(order, { header })).header).toHaveProperty("origSendingTime");
  });

  it("avoids the values that select another layout", () => {
    const messages = { LimitOrder: { type: "D", from: "client", select: { OrdType: "Limit" }, ...order } };
    expect(sample(dictionaryOf(order, { messages })).body.ordType).not.toBe("2");
  });

  it("is refused, with the rule, where the rules contradict each other", () => {
    const fields = { ClOrdID: "required", Text: { required: { ClOrdID: { present: true } } }, Account: "required" };
    const dictionary = dictionaryOf({ fields, rules: [{ atMostOneOf: ["Text", "Account"] }] });
    expect(() => sample(dictionary)).toThrow(/^Order has no sample: .*Text \(58\)/);
  });
});

describe("given values", () => {
  it("are kept, and the rest is repaired around them", () => {
    const given = { ordType: "1", clOrdId: "MINE", text: "hello", msgSeqNum: 7, noSuchField: 1 };
    const { header, body } = sample(dictionaryOf(order), { given });
    expect(body).toEqual({ clOrdId: "MINE", ordType: "1", text: "hello" });
    expect(header.msgSeqNum).toBe(7);
  });

  it("keep their digits", () => {
    expect(sample(dictionaryOf(order), { given: { price: "101.250" } }).body.price).toBe("101.250");
  });

  it("are dropped where the message does not allow them", () => {
    const given = { clOrdId: "MUCH-TOO-LONG", ordType: "P", price: "1.234", text: "a\x01b" };
    expect(sample(dictionaryOf(order), { given }).body).toEqual({ clOrdId: "ORD1002", ordType: "2", price: "101.25" });
  });

  it("yield to those before them", () => {
    const dictionary = dictionaryOf(order);
    expect(sample(dictionary, { given: { ordType: "1", price: 5 } }).body).toEqual({
      clOrdId: "ORD1002",
      ordType: "1",
    });
    expect(sample(dictionary, { given: { price: 5, ordType: "1" } }).body).toMatchObject({ ordType: "2", price: "5" });
  });

  it("may be entries, to which the rules may add", () => {
    const fields = { PartyID: "required", PartyRole: "required" };
    const dictionary = dictionaryOf({ fields: { NoPartyIDs: { contains: [{ PartyRole: 1 }], fields } } });
    const parties = [
      { partyId: "T1", partyRole: 12 },
      { partyId: "C1", partyRole: 3 },
    ];
    expect(sample(dictionary, { given: { parties } }).body.parties).toEqual([
      ...parties,
      { partyId: expect.any(String), partyRole: 1 },
    ]);
  });
});

const builtIn = builtInIds()
  .map((id) => loadDictionary(id).dictionary!)
  .filter((dictionary) => dictionary.protocol === "fix");

it.each(builtIn)("every sample of $id is valid, and is read as its own layout", async (dictionary) => {
  const module = await instantiate(dictionary);
  for (const message of dictionary.messages) {
    for (const from of message.from === "both" ? (["client", "venue"] as const) : [message.from]) {
      for (const fullness of ["minimal", "full"] as const) {
        const { header, body } = sampleValues(dictionary, message, { from, fullness });
        const result = module.decode(new module[message.name](body).encode(header, { from }), { from });
        expect(result, `${fullness} ${message.name}`).toMatchObject({ message: { ...body, kind: message.name } });
      }
    }
  }
});
