import { expect, it } from "vitest";
import { printable, printableJson } from "../../src/text/printable.js";
import { Masker } from "../../src/text/secrets.js";
import { quoteValue } from "../../src/text/wording.js";

const HOSTILE = "a\x1b[2J\x9b\u202e\u2066\u200fé";

it("escapes controls and direction marks in text, in JSON and in a quoted value", () => {
  expect(printable(HOSTILE)).toBe("a\\x1b[2J\\x9b\\u202e\\u2066\\u200fé");
  expect(printableJson(HOSTILE)).toBe('"a\\u001b[2J\\u009b\\u202e\\u2066\\u200fé"');
  expect(quoteValue(HOSTILE)).toBe('"a\\u001b[2J\\u009b\\u202e\\u2066\\u200fé"');
});

it.each([91, 96, 554, 925, 1402, 1404, 9001])("masks tag %i as a field and where a text quotes it", (tag) => {
  const masker = new Masker([9001]);
  expect(masker.value(tag, "hunter2")).toBe("***");
  expect(masker.value(58, `Bad Logon: 553=me|${tag}=hun|ter2`)).toBe(`Bad Logon: 553=me|${tag}=***`);
});

it("leaves a longer tag that ends in a secret one alone", () => {
  expect(new Masker().value(58, "196=5|291=1")).toBe("196=5|291=1");
});
