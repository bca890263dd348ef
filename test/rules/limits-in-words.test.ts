import { describe, expect, it } from "vitest";
import { limitDemands } from "../../generator/model/rules/english.js";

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
    expect(limitDemands({ pattern })).toEqual([words]);
  });
});
