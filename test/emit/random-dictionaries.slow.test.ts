import fc from "fast-check";
import { expect, it } from "vitest";
import { formats } from "../../generator/source/field-types.js";
import { sampleValues } from "../../generator/analysis/samples/index.js";
import { compileFix, generateInto, loadFix, typeErrors, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";

const newFolder = scratchFolders();

const NAMES = [
  "Price",
  "price",
  "Kind",
  "constructor",
  "__proto__",
  "Symbol",
  "1st",
  "a b",
  "class",
  "Größe",
  "Header",
  "X*/Y",
  "Entry",
  "field",
];
const PROSE = fc.constantFrom(
  "Plain.",
  "*/ throw 1; /*",
  '"${x}`\\',
  "line\nbreak \u2028",
  "@ts-nocheck",
  "</script>{{x}}",
  "/ ".repeat(90),
);
const TYPES = Object.keys(formats).filter((type) => !/Data|NumInGroup/.test(type));

/** Makes a dictionary from a stream of random choices. Conditions name only earlier members, so all can be met. */
function randomDictionary(choose: <T>(arbitrary: fc.Arbitrary<T>) => T) {
  const fields: Record<string, object> = {};
  const upTo = (max: number) => choose(fc.nat(max));
  const define = (definition: object) => {
    const tag = 9000 + Object.keys(fields).length;
    const name = choose(fc.constantFrom(...NAMES));
    const unique = Object.hasOwn(fields, name) ? `${name}${tag}` : name;
    Object.defineProperty(fields, unique, { value: { tag, doc: choose(PROSE), ...definition }, enumerable: true });
    return unique;
  };
  const members = (depth: number, outerTests: object[]): object => {
    const tests = [...outerTests];
    const condition = () => {
      const [a, b] = [tests[upTo(tests.length - 1)], tests[upTo(tests.length - 1)]];
      return [a, { not: a }, { all: [a, b] }, { any: [a, { not: b }] }][upTo(3)];
    };
    const rows = Array.from({ length: 1 + upTo(5) }, (_, index) => {
      const presence =
        index === 0 || upTo(1) === 0
          ? { required: upTo(1) === 0 }
          : { [upTo(1) === 0 ? "required" : "forbidden"]: condition() };
      const kind = upTo(depth < 2 ? 5 : 4);
      let name: string;
      let details = {};
      if (kind === 5) {
        name = define({ type: "NumInGroup" });
        details = { fields: members(depth + 1, tests), entries: { max: 1 + upTo(3) } };
      } else if (kind === 4) name = define({ type: "Data", lengthField: define({ type: "Length" }) });
      else if (kind >= 2) {
        name = define({
          type: choose(fc.constantFrom("Char", "Int", "Int64", "String", "MultipleCharValue")),
          values: { One: "1", "two!": "2", constructor: "3" },
        });
        details = [{}, { values: ["1", "2"] }, { open: true }, { const: "1" }][upTo(3)];
        tests.push({ [name]: upTo(1) === 0 ? "1" : ["2", "3"] });
      } else name = define({ type: choose(fc.constantFrom(...TYPES)) });
      tests.push({ [name]: { present: true } });
      return [name, { ...presence, ...details, notes: choose(PROSE) }];
    });
    return Object.fromEntries(rows);
  };
  const messages = Array.from({ length: 1 + upTo(2) }, (_, index) => [
    `${choose(fc.constantFrom(...NAMES))}${index || ""}`,
    {
      type: `U${index}`,
      from: choose(fc.constantFrom("client", "venue", "both")),
      doc: choose(PROSE),
      fields: members(0, []),
    },
  ]);
  const header = { $replace: true, SenderCompID: "required" };
  return {
    extends: "venuec:fix44",
    title: choose(PROSE),
    header,
    fields,
    messages: { $replace: true, ...Object.fromEntries(messages) },
  };
}

it("random dictionaries generate code that compiles and round-trips", async () => {
  const indexes: string[] = [];
  await fc.assert(
    fc.asyncProperty(fc.gen(), async (generate) => {
      const folder = newFolder();
      const path = writeFiles(folder, {
        "random.json": randomDictionary((arbitrary) => generate(() => fc.noBias(arbitrary))),
      });
      const { dictionary } = loadFix(path);
      const generated = await compileFix(path);
      for (const message of dictionary.messages) {
        for (const fullness of ["minimal", "full"] as const) {
          const { header, body } = sampleValues(dictionary, message, { fullness });
          const built = new generated[message.name](body);
          expect(generated.decode(built.encode(header))).toEqual({ ok: true, message: { ...built, header } });
        }
      }
      indexes.push(await generateInto(folder, path));
    }),
    { seed: 20260302, numRuns: 60, endOnFailure: true },
  );
  expect(typeErrors(indexes)).toEqual([]);
});
