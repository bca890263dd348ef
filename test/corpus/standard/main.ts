// Writes the derived files of dictionaries/standard again: npx tsx test/corpus/standard/main.ts <corpus folder>
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { deriveStandard, standardFolder } from "./derive.js";

const [corpus] = process.argv.slice(2);
if (corpus === undefined) throw new Error("Name the folder that holds standard/quickfix and standard/orchestra.");
for (const [name, text] of deriveStandard(corpus)) writeFileSync(join(standardFolder, name), text);
