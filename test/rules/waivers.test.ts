import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { sampleValues } from "../../generator/analysis/samples/index.js";
import { scratchFolders } from "../support/environment.js";
import { show } from "../support/wire.js";
import { HEADER, compileDeal, dealOnWire, load } from "./deal.js";
import { dictionaryOf } from "./kinds.js";

const scratch = scratchFolders();
const compile = (message: object, rest = {}) => compileDeal(scratch(), dictionaryOf(message, rest));

describe("a field that the receiver ignores", () => {
  const fields = {
    Rank: { ignored: true, max: 5 },
    Side: { ignored: true, required: true, values: ["Buy"] },
    TransactTime: { ignored: true },
    Total: { max: 5 },
  };

  it("may hold anything, and is written back as it came", async () => {
    const { decode } = await compile({ fields });
    const { message } = decode("9001=x|54=ZZ|60=0");
    expect(message).toMatchObject({ rank: "x", side: "ZZ", transactTime: "0" });
    expect(show(message.encode(HEADER))).toBe(show(dealOnWire("9001=x|54=ZZ|60=0")));
  });

  it("leaves presence and the other fields checked", async () => {
    const { problems } = await compile({ fields });
    expect(problems("9001=9|9004=9")).toEqual(['Total (9004) must be at most 5, not "9"', "Side (54) is required"]);
    expect(problems("54=")).toEqual(["Side (54) has no value"]);
  });

  it("is not left out in silence when its value cannot be written", async () => {
    const { module } = await compile({ fields });
    expect(() => new module.Deal({ side: "1", rank: {} }).encode(HEADER)).toThrow("Rank (9001) must be a whole number");
    expect(() => new module.Deal({ side: "€" }).encode(HEADER)).toThrow("has a character that Latin-1 lacks");
  });

  it("can be in the header, a component or a group", async () => {
    const group = { ignored: true, fields: { PartyID: { maxLength: 2 }, PartyRole: "optional" } };
    const { problems } = await compile(
      { fields: { Stock: { ignored: true }, NoPartyIDs: group } },
      { header: { OrigSendingTime: { ignored: true } }, components: { Stock: { fields: { Symbol: { length: 4 } } } } },
    );
    expect(problems("122=0|55=X|453=1|448=LONG|452=x")).toEqual([]);
    expect(problems("453=2|448=A")).toHaveLength(1);
  });

  it("does not hide that it is forbidden", async () => {
    const { problems } = await compile({
      fields: { Side: "required", Rank: { ignored: true, forbidden: { Side: "Buy" } } },
    });
    expect(problems("54=1|9001=x")).toEqual(["Rank (9001) is not allowed when Side (54) is Buy (1)"]);
  });
});

describe("a rejection that repeats what was sent", () => {
  const fields = {
    OrdStatus: { required: true, values: ["New", "Rejected"] },
    Symbol: { required: true, charset: "A-Z", when: [{ if: { Side: "Buy" }, length: 4 }] },
    Side: { values: ["Buy", "Sell"] },
  };
  const rules = [{ if: { OrdStatus: "Rejected" }, asSent: ["Symbol", "Side"] }];

  it("may hold the wrong value only in that case", async () => {
    const { problems, deal } = await compile({ fields, rules });
    expect([problems("39=8|55=xyz|54=1"), problems("39=8|55=ACME|54=5")]).toEqual([[], []]);
    expect(problems("39=0|55=xyz")).toEqual(['Symbol (55) must have only capital letters, not "xyz"']);
    expect(problems("39=0|55=XYZ|54=1")).toEqual([
      "Symbol (55) must have exactly 4 characters when Side (54) is Buy (1)",
    ]);
    expect(deal.rules.at(-1)!.text).toBe("Side (54) repeats whatever was sent when OrdStatus (39) is Rejected (8)");
  });

  it("keeps such a value in a sample", async () => {
    const { dictionary, deal } = await compile({ fields, rules });
    const symbolOf = (ordStatus: string) =>
      sampleValues(dictionary, deal, { given: { ordStatus, symbol: "xyz" } }).body["symbol"];
    expect([symbolOf("8"), symbolOf("0")]).toEqual(["xyz", "ACME"]);
  });

  it("breaks the receiver when it is new, and the sender when it goes", () => {
    const [strict, lax] = [{ fields }, { fields, rules }].map((each) => load(scratch(), dictionaryOf(each)).dictionary);
    expect(diffDictionaries(strict!, lax!).some(({ breaking }) => breaking)).toBe(false);
    expect(diffDictionaries(lax!, strict!)).toContainEqual(
      expect.objectContaining({ kind: "rule-removed", tag: 54, breaking: true }),
    );
  });
});
