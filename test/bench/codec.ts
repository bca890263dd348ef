import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { type Rates, bestRates } from "./contest.js";
import {
  FILES,
  cli,
  compiledDriver,
  driver,
  generated,
  messageFile,
  printTable,
  scratchPath,
  standardXml,
  thousands,
  times,
} from "./workbench.js";

const geometricMean = (values: number[]) => values.reduce((product, value) => product * value) ** (1 / values.length);

function samplesOf(dictionary: string, name: string): string {
  writeFileSync(scratchPath(name), execFileSync(process.execPath, [cli, "sample", dictionary]));
  return scratchPath(name);
}

export async function benchCodec(): Promise<void> {
  const xml = standardXml("FIX44");
  const quickfix = compiledDriver("quickfix");
  const fix44 = generated("fix44", xml);
  const node = (script: string, ...args: string[]) => [process.execPath, driver(script), ...args];
  const everyType = samplesOf(xml, "every-type.fix");
  const otherShapes = [fix44, everyType, generated("other", "rofex"), samplesOf("rofex", "other.fix")];

  const rows: ({ name: string } & Record<"ours" | "cpp" | "js" | "busy", Rates>)[] = [];
  for (const name of FILES) {
    const file = messageFile(name);
    const [ours, cpp, js, busy] = await bestRates([
      node("venuec.js", fix44, file),
      [quickfix, xml, file],
      node("jspurefix.js", file),
      node("venuec.js", fix44, file, ...otherShapes),
    ]);
    rows.push({ name, ours, cpp, js, busy });
  }
  for (const [work, title, cppColumn] of [
    ["decode", "Decode and validate", "QuickFIX C++"],
    ["encode", "Validate and encode", "QuickFIX C++ toString"],
  ] as const) {
    const ratios = rows.map(({ ours, cpp, js, busy }) => [
      ours[work] / cpp[work],
      ours[work] / js[work],
      busy[work] / cpp[work],
      ours[work] / ours.floor,
    ]);
    printTable(
      `${title}, in messages per CPU second and as a multiple of each peer`,
      ["File", "venuec", cppColumn, "jspurefix", "QuickFIX, after every type of two venues", "Summing the bytes"],
      [
        ...rows.map(({ name, ours }, index) => [name, thousands(ours[work]), ...ratios[index].map(times)]),
        ["geometric mean", "", ...ratios[0].map((_, column) => times(geometricMean(ratios.map((row) => row[column]))))],
      ],
    );
  }

  const lines = [everyType, ...FILES.map(messageFile)].map((file) =>
    readFileSync(file, "latin1").trimEnd().split("\n"),
  );
  const mixed = scratchPath("mixed.fix");
  writeFileSync(mixed, lines[0].flatMap((_, index) => lines.map((ofFile) => `${ofFile[index]}\n`)).join(""), "latin1");
  const [ours, cpp] = await bestRates([node("venuec.js", fix44, mixed), [quickfix, xml, mixed]]);
  printTable(
    `A mixed stream: a sample of each of ${lines[0].length} message types, in turn with the three files`,
    ["Work", "venuec", "QuickFIX C++"],
    [
      ["Decode and validate", thousands(ours.decode), times(ours.decode / cpp.decode)],
      ["Validate and encode", thousands(ours.encode), times(ours.encode / cpp.encode)],
    ],
  );
}
