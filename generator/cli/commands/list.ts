import type { Command } from "commander";
import { BUILT_IN_PREFIX, SESSION_BASES, STANDARD_VERSIONS, builtInIds, titleOf } from "../../read/built-in.js";
import { requireDictionary } from "../dictionaries.js";

interface Row {
  readonly id: string;
  readonly protocol: string;
  readonly title: string;
  readonly version?: string | undefined;
  readonly standard?: boolean;
}

function rowOf(id: string): Row {
  const dictionary = requireDictionary(BUILT_IN_PREFIX + id);
  const protocol = dictionary.protocol === "fix" ? dictionary.beginString : "records";
  return { id, protocol, title: dictionary.title, version: dictionary.version };
}

export function register(program: Command): void {
  program
    .command("list")
    .description("list the built-in dictionaries")
    .option("--json", "one JSON line for each")
    .addHelpText("after", "\nExample:\n  venuec list")
    .action((options: { json?: boolean }) => {
      const rows: Row[] = [
        ...builtInIds().map(rowOf),
        ...SESSION_BASES.map((id) => ({ ...rowOf(id), standard: true })),
        // These are large, and need not be read to be named.
        ...STANDARD_VERSIONS.map((each) => ({
          id: each.id,
          protocol: each.beginString,
          title: titleOf(each),
          standard: true,
        })),
      ];
      const width = Math.max(...rows.map(({ id }) => id.length));
      for (const row of rows) {
        const version = row.version === undefined ? "" : `, version ${row.version}`;
        console.log(
          options.json === true
            ? JSON.stringify(row)
            : `${row.id.padEnd(width)}  ${row.protocol.padEnd(8)}  ${row.title}${version}`,
        );
      }
    });
}
