// Usage: npm run bench [-- section...]
import { existsSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { benchCodec } from "./codec.js";
import { benchGenerate, benchUserCost } from "./compiler.js";
import { benchGateway } from "./gateway.js";
import { benchGrowth } from "./growth.js";
import { benchLog, benchMemory } from "./memory.js";
import { benchOrders, benchTracker } from "./orders.js";
import { benchProgram } from "./program.js";
import { benchRecords } from "./records.js";
import { benchSession } from "./session.js";
import { benchSimulator } from "./simulator.js";
import { benchSite } from "./site.js";
import { benchStart } from "./start.js";
import { corpus } from "./workbench.js";

const SECTIONS: Record<string, () => unknown> = {
  codec: benchCodec,
  program: benchProgram,
  session: benchSession,
  generate: benchGenerate,
  user: benchUserCost,
  growth: benchGrowth,
  memory: benchMemory,
  log: benchLog,
  records: benchRecords,
  site: benchSite,
  gateway: benchGateway,
  simulator: benchSimulator,
  orders: benchOrders,
  tracker: benchTracker,
  start: benchStart,
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = chosen.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined || !existsSync(corpus)) {
  const sections = Object.keys(SECTIONS).join(", ");
  console.error(
    unknown === undefined
      ? `The benchmark needs the corpus at ${corpus} (set VENUEC_CORPUS).`
      : `There is no section "${unknown}". There are: ${sections}.`,
  );
  process.exit(2);
}

console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}\n`,
);
for (const name of chosen) {
  await SECTIONS[name]();
  console.log();
}
