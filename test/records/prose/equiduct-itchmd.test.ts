import { decode } from "venuec/venues/equiduct-itchmd";
import { describe } from "vitest";
import { bytes } from "../lines.js";
import { type Case, holds } from "./cases.js";

const sequenced = {
  S: "S",
  A: "ORDER1      B   500VODGBX   1412500Y",
  E: "ORDER1         200EXEC00000001",
  X: "ORDER1         200",
  P: "ORDER1      C     7VODGBX   1412500EXEC00000001",
  B: "EXEC00000001",
  H: "VODGBXHNEWS",
};
const message = (type: keyof typeof sequenced, time = "28800000") => `S${time}${type}${sequenced[type]}`;
const types = Object.keys(sequenced) as (keyof typeof sequenced)[];
const login = "Ljoe   open      DAY1               0";

const inAscii = (valid: string, text: string, property: string): Case<string> => [
  `has ASCII in ${property} of ${valid}`,
  valid,
  valid.replace(text, `É${text.slice(1)}`),
  `value-incorrect ${property}`,
];

// prettier-ignore
describe("an ITCHMD message", () => {
  holds<string>((line) => decode(bytes(`${line}\n`)), [
    ...types.map((type): Case<string> => [`of type ${type} is timed within the day`, message(type, "86399999"), message(type, "86400000"), "value-incorrect timestamp"]),
    ["is numbered from 1", "ADAY1               1", "ADAY1               0", "value-incorrect sequenceNumber"],
    inAscii(login, "joe", "username"),
    inAscii(login, "open", "password"),
    ...[login, "ADAY1               1"].map((line) => inAscii(line, "DAY1", "sessionId")),
    ...(["A", "E", "X", "P"] as const).map((type) => inAscii(message(type), "ORDER1", "orderId")),
    ...(["E", "P", "B"] as const).map((type) => inAscii(message(type), "EXEC", "executionId")),
    ...(["A", "P", "H"] as const).map((type) => inAscii(message(type), "VOD", "instrument")),
    inAscii(message("H"), "NEWS", "reason"),
    ["has no point in a price", message("A"), message("A").replace("1412500", "141.250"), "incorrect-data-format price"],
  ]);
});
