import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { patternDemand } from "../../generator/model/limits/patterns/english.js";
import { limitDemands } from "../../generator/model/rules/english.js";
import { scratchFolders } from "../support/environment.js";
import { compileDeal, load } from "./deal.js";
import { dictionaryOf } from "./kinds.js";

const scratch = scratchFolders();

describe("a limit in words", () => {
  it.each([
    ["A-Za-z0-9", "have only letters and digits"],
    ["0-9A-F", "have only digits and A to F"],
    ["0-9.-", 'have only digits, "-" and "."'],
    ["^a-z", "have no small letters"],
    [" -~", "have only printable ASCII characters"],
    ["^\\x00-\\x1f\\x7f-\\xff,;|@", "have only printable ASCII characters other than the signs , ; @ |"],
  ])("names the characters of the charset %s", (charset, words) => {
    expect(limitDemands({ charset })).toEqual([words]);
  });

  it.each([
    ["CLR.*", 'start with "CLR"'],
    ["[^O].*", "start with a character other than O"],
    [".*[PC]o?", 'end with C or P, then optionally "o"'],
    ["\\d+:[0-9]{2}", 'be one or more digits, then ":", then 2 digits'],
    ["AB|CD|[A-Z]{3,4}", 'be "AB", "CD" or 3 to 4 capital letters'],
    ["(?=.*[A-Za-z])(?=.*[0-9]).*", "contain a letter and contain a digit"],
    ["(?!00)[0-9]+", 'be one or more digits and not start with "00"'],
  ])("spells out the pattern %s", (pattern, words) => {
    expect(patternDemand(pattern)).toBe(words);
  });
});

describe("a pattern with its meaning", () => {
  const small = { matches: "[1-9][0-9]?", means: "a number from 1 to 99" };
  const withAccount = (pattern: unknown) =>
    dictionaryOf({ fields: { Account: { pattern }, Text: { required: { Account: { pattern } } } } }, {});

  it("is quoted by that meaning in a field's problem and in a rule's", async () => {
    const { problems } = await compileDeal(scratch(), withAccount(small));
    expect(problems("1=100")).toEqual(['Account (1) must be a number from 1 to 99, not "100"']);
    expect(problems("1=99")).toEqual(["Text (58) is required when Account (1) is a number from 1 to 99"]);
  });

  it("lends no words to a pattern that replaces it", async () => {
    const source = dictionaryOf(
      { fields: { Account: { pattern: "A.*" } } },
      { types: { String: { pattern: { matches: ".+", means: "text" } } } },
    );
    expect((await compileDeal(scratch(), source)).problems("1=B")).toEqual([
      'Account (1) must start with "A", not "B"',
    ]);
  });

  it("is compared by its expression, not by its words", () => {
    const changes = (pattern: unknown) =>
      JSON.stringify(
        diffDictionaries(
          load(scratch(), withAccount(small)).dictionary,
          load(scratch(), withAccount(pattern)).dictionary,
        ),
      );
    expect(changes({ ...small, means: "small" })).toBe(changes(small));
    expect(changes({ ...small, matches: "[1-9]" })).toContain("must now match the pattern [1-9] (it had to");
  });

  it("needs both parts, in a condition too", () => {
    const fields = { Account: "optional", Text: { required: { Account: { pattern: { means: "x" } } } } };
    expect(() => load(scratch(), dictionaryOf({ fields }, {}))).toThrow('have the strings "matches" and "means"');
  });
});

describe("a field's default in a condition", () => {
  it("names the field once", async () => {
    const fields = {
      Side: { values: ["Buy", "Sell"], default: "Buy" },
      Text: { required: { Side: "Buy" } },
      Rank: "optional",
    };
    const { problems } = await compileDeal(scratch(), dictionaryOf({ fields }, {}));
    expect(problems("9001=1")).toEqual(["Text (58) is required when Side (54) is Buy (1) or is absent"]);
  });
});
