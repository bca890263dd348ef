// Usage: <folder> <file in seeds/> <first seed> <runs>. Prints what came of the mutants, as JSON.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { instantiate } from "../../../generator/emit/typescript/in-memory.js";
import { loadDictionary } from "../../../generator/model/load.js";
import { frame } from "../../support/wire.js";
import { mutateJson, mutateXml } from "./mutations.js";
import { Random } from "../../support/random.js";

const [folder, name, first, runs] = process.argv.slice(2) as [string, string, string, string];
cpSync(new URL("../seeds", import.meta.url), folder, { recursive: true });
const original = readFileSync(join(folder, name), "utf8");
const mutate = name.endsWith(".json") ? mutateJson : mutateXml;

async function loads(path: string): Promise<boolean> {
  const { dictionary, diagnostics } = loadDictionary(path);
  const overflow = diagnostics.find(({ code }) => code === "limit-exceeded");
  if (overflow !== undefined) throw new Error(overflow.message);
  if (dictionary === undefined && diagnostics.length === 0) throw new Error("Refused without a diagnostic");
  if (dictionary?.protocol === "fix") {
    const { decode } = await instantiate(dictionary);
    for (const type of ["D", "8"]) decode(frame(`35=${type}|34=1|11=A|40=2|44=1|38=100|453=1|448=A|452=3|95=1|96=x`));
  } else if (dictionary !== undefined) {
    const { codec } = await instantiate(dictionary);
    codec.readAll("H 20260105\nT ACCTB0000150+00A120260301\n#T Rtext\nZ 100002\n");
  }
  return dictionary !== undefined;
}

const outcome = { originalLoads: await loads(join(folder, name)), loaded: 0, refused: 0, faults: [] as string[] };
for (let seed = Number(first); seed < Number(first) + Number(runs); seed++) {
  const random = new Random(seed);
  let text = mutate(original, random);
  while (random.below(2) === 0) text = mutate(text, random);
  const path = join(folder, `${seed}-${name}`);
  writeFileSync(path, text);
  try {
    outcome[(await loads(path)) ? "loaded" : "refused"]++;
  } catch (error) {
    outcome.faults.push(`Seed ${seed}: ${(error as Error).stack!.split("\n", 3).join(" ")}`);
  }
}
console.log(JSON.stringify(outcome));
