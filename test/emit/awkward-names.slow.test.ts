import { emitTypeScript, loadDictionary } from "venuec/generator";
import { expect, it } from "vitest";
import { field, group, message, use, xml } from "../read/quickfix-xml.js";
import { compileFix, generateInto, typeErrors, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { frame } from "../support/wire.js";

const scratch = scratchFolders();
const save = (content: string) => writeFiles(scratch(), { "venue.xml": content });
const load = (dictionary: object) =>
  loadDictionary(writeFiles(scratch(), { "acme.json": { format: 1, protocol: "records", ...dictionary } }));

it("compiles awkward names into code that passes tsc and loses no field", async () => {
  const names = [
    "Symbol",
    "constructor",
    "__proto__",
    "class",
    "Kind",
    "Header",
    "toString",
    "1st Leg",
    "42",
    "Trade ID",
    "TradeId",
    "fix",
    "Given",
    "Größe",
    "价格",
    "*/",
    "M",
  ];
  const fields = names
    .map((name, index) => field(9000 + index, name, "CHAR", { 1: "constructor", 2: "__proto__", 3: "*/ @ts-nocheck" }))
    .join("");
  const members = names.map((name) => use(name)).join("");
  const messages = ["M", "m", "MInput", "Symbol", "Header", "New Order — Single", "__proto__", "1"].map((name, index) =>
    message(name, `U${index}`, members + group("NoOrders", use("Account"))),
  );
  const path = save(xml({ fields, messages: messages.join("") }));
  expect(typeErrors([await generateInto(scratch(), path)])).toEqual([]);
  const { decode, NewOrderSingle } = await compileFix(path);
  const bytes = frame(`35=U5|${names.map((_, index) => `${9000 + index}=1`).join("|")}`);
  expect(decode(bytes).message).toBeInstanceOf(NewOrderSingle);
  expect(decode(bytes).message.encode()).toEqual(bytes);
});

it("compiles awkward names and text in records, and lets tsc catch wrong use", async () => {
  const awkward = ["kind", "source", "constructor", "__proto__", "1st", "Price", "PRICE"].map((name) => [
    name,
    { length: 1 },
  ]);
  const { dictionary } = load({
    enums: { Record: { "Buy & hold": '"', "1ST": "\\" } },
    records: {
      Record: {
        type: "R",
        doc: "*/ throw 1; /*",
        fields: { ...Object.fromEntries(awkward), Side: { length: 1, enum: "Record", required: true } },
      },
      codec: {
        type: "C",
        fields: {
          Rates: { length: 4, type: "decimal", repeat: 2 },
          Legs: { repeat: 2, fields: { Rate: { length: 4, type: "decimal" } } },
        },
      },
    },
  });
  const use = [
    'import { Codec, RecordRecord, RecordValue } from "./index.js";',
    "new Codec({ rates: [1.5], legs: [{ rate: 2 }] }).legs[0]?.rate?.length;",
    "new RecordRecord({ side: RecordValue.BuyAndHold, kindField: 'a', field1st: 'b' });",
    "new RecordRecord({});",
    "new RecordRecord({ side: 'x' });",
  ];
  const file = writeFiles(scratch(), {
    "use.ts": use.join("\n"),
    ...Object.fromEntries(await emitTypeScript(dictionary!)),
  });
  expect(typeErrors([file]).map(({ file, line }) => `${file.split("/").at(-1)}:${line}`)).toEqual([
    "use.ts:4",
    "use.ts:5",
  ]);
});
