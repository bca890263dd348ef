import { closeSync, openSync, readFileSync, rmSync, writeSync } from "node:fs";
import {
  FILES,
  cli,
  driver,
  generated,
  measureProcess,
  messageFile,
  printTable,
  runJson,
  scratchPath,
  standardXml,
  thousands,
} from "./workbench.js";

const MESSAGES = 10_000_000;
const LOG_BYTES = 1e9;

export function benchMemory(): void {
  const fix44 = generated("fix44", standardXml("FIX44"));
  printTable(
    `Allocation and collection while decoding ${thousands(MESSAGES)} messages`,
    ["File", "Bytes per message", "Pauses", "Median, ms", "Longest, ms", "Share of the time"],
    FILES.map((name) => {
      const run = runJson(process.execPath, [driver("garbage.js"), fix44, messageFile(name), String(MESSAGES)]);
      return [
        name,
        thousands(run.bytesPerMessage),
        thousands(run.pauses),
        run.median.toFixed(2),
        run.longest.toFixed(1),
        `${(100 * run.share).toFixed(1)}%`,
      ];
    }),
  );
}

export function benchLog(): void {
  const block = Buffer.concat(FILES.map((name) => readFileSync(messageFile(name))));
  const rounds = Math.ceil(LOG_BYTES / block.length);
  const log = scratchPath("large.log");
  const file = openSync(log, "w");
  for (let round = 0; round < rounds; round++) writeSync(file, block);
  closeSync(file);
  const fix44 = generated("fix44", standardXml("FIX44"));
  const bare = measureProcess([driver("bare-decode.js"), fix44, String(rounds), ...FILES.map(messageFile)], 2);
  const checked = measureProcess([cli, "decode", "--problems", standardXml("FIX44"), log], 2);
  printTable(
    "`decode --problems` on a log of 1 GB, with FIX44.xml, against the bare codec on the same messages in memory",
    ["Seconds", "Bare codec, seconds", "Share of its rate", "Peak memory, MB"],
    [
      [
        checked.seconds.toFixed(1),
        bare.seconds.toFixed(1),
        (bare.seconds / checked.seconds).toFixed(2),
        checked.megabytes.toFixed(0),
      ],
    ],
  );
  const { seconds, megabytes } = measureProcess([cli, "decode", "--json", standardXml("FIX44"), log]);
  rmSync(log);
  printTable(
    "`decode --json` on a log of 1 GB, with FIX44.xml",
    ["Seconds", "Peak memory, MB"],
    [[seconds.toFixed(0), megabytes.toFixed(0)]],
  );
}
