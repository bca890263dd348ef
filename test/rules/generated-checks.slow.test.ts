import { join } from "node:path";
import { expect, it } from "vitest";
import { emitTypeScript, loadDictionary } from "../../generator/index.js";
import { POSITIONS } from "../records/positions.js";
import { generateInto, typeErrors, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { KINDS, dictionaryOf } from "./kinds.js";

const scratch = scratchFolders();

it("generates checks that compile, for every kind of rule in messages and in records", async () => {
  const folder = scratch();
  const waived = { fields: { Rank: { ignored: true }, Side: { asSent: { Rank: 1 } }, PossDupFlag: { ignored: true } } };
  const messages = Object.fromEntries(
    [...KINDS, waived].map(({ fields, ...rest }, index) => [
      `Deal${index}`,
      { type: `U${index}`, fields, rules: "rules" in rest ? rest.rules : [] },
    ]),
  );
  await generateInto(join(folder, "fix"), writeFiles(folder, { "fix.json": dictionaryOf({}, { messages }) }));
  const { dictionary } = loadDictionary(writeFiles(folder, { "records.json": POSITIONS }));
  writeFiles(join(folder, "records"), Object.fromEntries(await emitTypeScript(dictionary!)));
  expect(typeErrors([join(folder, "fix/index.ts"), join(folder, "records/index.ts")])).toEqual([]);
});
