import { readFileSync } from "node:fs";
import { readAll } from "venuec/venues/ice-span-csv";
import { expect, it } from "vitest";
import { loadArrays } from "../../examples/span-margin/arrays.js";
import { margins } from "../../examples/span-margin/margin.js";

const file = readFileSync(new URL("../../examples/span-margin/arrays.csv", import.meta.url), "latin1");
const positions = [
  { contractCode: "B", contractType: "C", expiry: "20120500", strike: 12450, quantity: 10 },
  { contractCode: "B", contractType: "C", expiry: "20120600", strike: 12400, quantity: -10 },
  { contractCode: "B", contractType: "C", expiry: "20121000", strike: 12400, quantity: 10 },
  { contractCode: "I", contractType: "C", expiry: "20120300", strike: 12550, quantity: -50 },
];

function marginsWith(text: string | RegExp, replacement: string) {
  const records = readAll(file.replace(text, replacement)).map((result) => {
    if (!result.ok) throw new Error(result.problems[0]!.message);
    return result.message;
  });
  return margins(loadArrays(records), positions).map(({ initialMargin }) => initialMargin);
}

// prettier-ignore
it.each([
  [/^31,.*/m, "31,5,1,1,3,2,4,7,3,8,13,4,14,25,5,26,999", "tiers that are given as month numbers"],
  [/^31,.*/m, '31,1,1,20120100,""', "a tier with a null date"],
  [/^31,.*/m, "31,1,1,20120600,20130300", "the expiry group 20120500, which is in 0 tiers"],
  [/^34,/m, '33,1,20120500,100,200,"B"\n34,', "prompt date charges"],
  [/^34,/m, '33,1,"",100,200,"B"\n34,', "prompt date charges"],
  [/^40,/m, '35,1,50,2,20120500,1,"A",20120600,1,"B"\n40,', "strategy spreads"],
  ['options","USD"', 'options","GBP"', "currency conversion"],
  [/^14,/m, '12,"USD","Dollar",2\n14,', "CurrencyExponent must be 0"],
  ["10.0,1.0,2", "10.0,0,2", "a delta divisor"],
  [/^31,.*\n/m, "", "a leg without its tier (record 31)"],
  ["388,10,", "388,2,", "intercontract spread method 2"],
  ["95.00,48.00", "95.00,0.48", "may be a fraction or a percentage"],
  ["1,1,10,1,", "1,1,2,1,", "interprompt spread method 2"],
  [/^31,.*\n32,.*/m, '31,1,1,0,99999999\n32,1,325,2,1,1,"A",1,1,"B"', "a spread within one tier"],
  [/^34,.*\n/m, "", "a leg without its tier"],
  ["0.15,1,20120500", "0.15,2,20120500,20120600", "several expiry groups"],
  [/^15,.*\n/gm, "", "which scenario is paired"],
  [/^60,.*\n/m, "$&$&", "two risk arrays"],
  [/^50,.*\n/m, "", "Series must lie under a record ContractExpiry"],
])("refuses a figure where %s becomes %s", (text, replacement, cause) => {
  expect(() => marginsWith(text, replacement)).toThrow(cause);
});

it("gives the same figures beside charges and spreads on expiries that are not held", () => {
  const others = '33,1,20121200,100,200,"B"\n35,1,50,2,20120500,1,"A",20121200,1,"B"\n40,';
  expect(marginsWith(/^40,/m, others)).toEqual(marginsWith("", ""));
});
