import { compare, daysBetween, difference, secondsBetween, sum } from "venuec/runtime";
import { expect, it } from "vitest";

it("counts the days to each date of four centuries as Date does", () => {
  const wrong: string[] = [];
  for (let days = -36_600; days < 110_000; days += 3) {
    const date = new Date(Date.UTC(2000, 0, 1 + days)).toISOString().slice(0, 10);
    if (daysBetween("20000101", date) !== days || daysBetween(date.replaceAll("-", ""), "2000-01-01") !== 0 - days)
      wrong.push(date);
  }
  expect(wrong).toEqual([]);
});

it.each([
  [sum("999999999999999", "1"), "1000000000000000"],
  [sum("0.1", "0.2"), "0.3"],
  [difference("-5", "-7.0", 1), "1"],
  [secondsBetween("20270301-00:00:00", "20270301-00:00:00.000000001"), "0.000000001"],
  [secondsBetween("20270301-00:00:00.000000000001", "20270302-00:00:00"), "86399.999999999999"],
  [secondsBetween("20270301-01:00:00.5+01", "20270301-00:00:01"), "0.5"],
])("computes %s exactly", (value, expected) => {
  expect([
    compare(value, expected),
    compare(value, `${expected}${expected.includes(".") ? "" : "."}0000000000000001`) < 0,
  ]).toEqual([0, true]);
});

it.each(["", "-", ".", "1.2.3", "1e3", " 1", "0x1", undefined])("takes %j for no number", (value) => {
  expect([compare(value, "1"), sum(value, "1")]).toEqual([Number.NaN, undefined]);
});
