import { venue } from "venuec/venues/polaris";
import { describe, expect, it } from "vitest";
import { day } from "../day.js";

const TERMS = "50=TRADER|115=CLIENT|128=BROKER|55=BRK|65=B|54=1|40=2|9115=ABCD";
const ORDER = `> D|11=A|${TERMS}|38=100|44=10`;
const ACK = "< 8|11=A|37=1|17=E1|20=0|150=0|39=0|55=BRK|54=1|38=100|14=0|57=TRADER|115=BROKER|128=CLIENT|9128=ABCD";
const REPLACE = `> G|11=B|41=A|${TERMS}|38=80|44=11|58=Less`;
const problemsOf = (...lines: string[]) => day(venue, lines, { sparse: true }).problems;

describe("Polaris's rules with history", () => {
  it("let a replace change the quantity, the price and the text", () => {
    expect(problemsOf(ORDER, ACK, REPLACE)).toEqual([]);
  });

  it("have it repeat all else", () => {
    expect(problemsOf(ORDER, ACK, REPLACE.replace("|65=B", ""))).toEqual(["3: field-changed 65"]);
    expect(problemsOf(ORDER, ACK, REPLACE.replace("TRADER", "OTHER"))).toEqual(["3: field-changed 50"]);
  });

  it("have a request name the latest id, which may still be pending", () => {
    const replaced = ACK.replace("11=A", "11=B|41=A")
      .replace("E1", "E2")
      .replace("150=0", "150=5")
      .replace("38=100", "38=80");
    const cancel = (id: string) => `> F|11=C|41=${id}|55=BRK|54=1`;
    expect(problemsOf(ORDER, ACK, REPLACE, cancel("B"))).toEqual([]);
    expect(problemsOf(ORDER, ACK, REPLACE, replaced, cancel("A"))).toEqual(["5: not-latest-id 41"]);
  });

  it("have a report return the order's quantity", () => {
    expect(problemsOf(ORDER, ACK.replace("38=100", "38=90"))).toEqual(["2: field-not-echoed 38"]);
  });

  it("have a report return the routing fields the other way round", () => {
    expect(problemsOf(ORDER, ACK.replace("|57=TRADER", ""))).toEqual(["2: field-not-echoed 57"]);
    expect(problemsOf(ORDER, ACK.replace("9128=ABCD", "9128=WXYZ"))).toEqual(["2: field-not-echoed 9128"]);
  });
});
