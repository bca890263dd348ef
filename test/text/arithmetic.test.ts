import fc from "fast-check";
import {
  addDecimals,
  compareDecimals,
  divideDecimals,
  multiplyDecimals,
  roundToStep,
  subtractDecimals,
} from "venuec/runtime";
import { expect, it } from "vitest";

it.each([
  [addDecimals, "0.1", "0.2", "0.3"],
  [addDecimals, 0.1, 0.2, "0.3"],
  [addDecimals, "999999999999999", "999999999999999", "1999999999999998"],
  [addDecimals, "9007199254740993", "1", "9007199254740994"],
  [addDecimals, "007", "1.50", "8.5"],
  [addDecimals, ".5", "5.", "5.5"],
  [addDecimals, 1e21, 1e-7, "1000000000000000000000.0000001"],
  [subtractDecimals, "1", "1.25", "-0.25"],
  [subtractDecimals, "-0", "0", "0"],
  [subtractDecimals, "-.5", "-0.50", "0"],
  [multiplyDecimals, "101.25", "-0.04", "-4.05"],
  [multiplyDecimals, "2.50", "40", "100"],
  [multiplyDecimals, "-1.5", "0", "0"],
])("works out %o of %s and %s as %s", (operation, a, b, result) => {
  expect(operation(a, b)).toBe(result);
});

it("divides to a scale, to the nearest unless told otherwise", () => {
  expect(divideDecimals("2", "3", 4)).toBe("0.6667");
  expect(divideDecimals("2", "-3", 4, "trunc")).toBe("-0.6666");
  expect(divideDecimals("10.5", "0.25", 8)).toBe("42");
  expect(divideDecimals("-1", "1000", 2)).toBe("0");
});

it.each([
  ["halfExpand", ["101.25", "101.3", "101.35", "-101.25"]],
  ["halfEven", ["101.2", "101.3", "101.35", "-101.2"]],
  ["floor", ["101.2", "101.25", "101.35", "-101.25"]],
  ["ceil", ["101.25", "101.3", "101.4", "-101.2"]],
  ["trunc", ["101.2", "101.25", "101.35", "-101.2"]],
  ["expand", ["101.25", "101.3", "101.4", "-101.25"]],
] as const)("rounds to a tick of 0.05 by %s", (rounding, results) => {
  expect(["101.225", "101.275", "101.36", "-101.225"].map((price) => roundToStep(price, "0.05", rounding))).toEqual(
    results,
  );
});

it("agrees with whole cents", () => {
  const cents = fc.integer({ min: -1e7, max: 1e7 });
  const text = (amount: number) => (amount / 100).toFixed(2);
  fc.assert(
    fc.property(cents, cents, (a, b) => {
      expect(Number(addDecimals(text(a), text(b)))).toBe((a + b) / 100);
      expect(Number(multiplyDecimals(text(a), text(b)))).toBe((a * b) / 10_000 + 0);
      expect(Math.sign(compareDecimals(text(a), text(b)))).toBe(Math.sign(a - b));
    }),
    { seed: 1, numRuns: 1000 },
  );
});

it("refuses what has no answer", () => {
  expect(() => addDecimals("1,5", "1")).toThrow('Expected a decimal such as "101.25", not "1,5".');
  expect(() => addDecimals(Number.NaN, "1")).toThrow("not NaN");
  expect(() => divideDecimals("1", "0.0", 2)).toThrow("1 cannot be divided by zero.");
  expect(() => divideDecimals("1", "3", -1)).toThrow("The scale must be a whole number from 0 to 1000, not -1.");
  expect(() => roundToStep("1", "0")).toThrow("The step must be above zero, not 0.");
  expect(() => roundToStep("1", "1", "down" as never)).toThrow('"trunc" or "expand", not "down".');
});
