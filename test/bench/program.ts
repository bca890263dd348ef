import { buildSync } from "esbuild";
import { bestRates } from "./contest.js";
import {
  FILES,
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

/** The paths that a trading program runs: bundled code that keeps what it decodes, and orders built from values. */
export async function benchProgram(): Promise<void> {
  const xml = standardXml("FIX44");
  const [modules, bundle] = [generated("fix44", xml), scratchPath("fix44.bundle.mjs")];
  buildSync({ entryPoints: [modules], outfile: bundle, bundle: true, format: "esm", tsconfigRaw: {} });
  const quickfix = compiledDriver("quickfix");
  const ours = (...args: string[]) => [process.execPath, driver("venuec-program.js"), ...args];
  const contests = [
    ...FILES.map((name) => ({
      title: `Decode and validate ${name}`,
      work: "decode" as const,
      args: [bundle, messageFile(name)],
      file: name,
    })),
    {
      title: "Build an order from values, validate and encode it",
      work: "build" as const,
      args: [modules],
      file: "order",
    },
  ];
  const rows = [];
  for (const { title, work, args, file } of contests) {
    const [venuec, cpp] = await bestRates([ours(...args), [quickfix, xml, messageFile(file)]], [work]);
    rows.push([title, thousands(venuec[work]), times(venuec[work] / cpp[work])]);
  }
  printTable(
    "With each result kept, in messages per CPU second and as a multiple of the peer",
    ["Work", "venuec", "QuickFIX C++"],
    rows,
  );
}
