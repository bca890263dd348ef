import type { Command } from "commander";
import { printable } from "../../../src/text/printable.js";
import { countOf } from "../../../src/text/wording.js";
import { type MigrateOptions, type Migration, migrate } from "../migrate/migrate.js";

export function register(program: Command): void {
  program
    .command("migrate")
    .description("turn QuickFIX settings into a sessions file, and carry the numbers of its file store over")
    .argument("<settings>", "the settings file of QuickFIX C++, QuickFIX/J, QuickFIX/n or quickfixgo")
    .option("--out <file>", "the sessions file to write", "sessions.json")
    .option("--store <folder>", 'where the numbers go, if not to "state" beside that file')
    .option("--from <folder>", "the folder that QuickFIX ran in, if not this one or that of the settings")
    .option("--numbers-only", "carry the numbers again, and leave the sessions file as it is")
    .addHelpText("after", "\nStop QuickFIX first.\n\nExample:\n  venuec migrate initiator.cfg --out sessions.json")
    .action(async (path: string, options: MigrateOptions) => {
      console.log(
        reportOf(await migrate(path, options), path, options)
          .map(printable)
          .join("\n"),
      );
    });
}

function reportOf({ sessions, dictionaries, notes }: Migration, path: string, options: MigrateOptions): string[] {
  const numbers = sessions.map(({ name, source, messages }) => {
    if (source === undefined) return `  ${name}  no numbers were found`;
    const since = `${countOf(messages, "message")}  since ${new Date(source.startedAt).toISOString()}`;
    return `  ${name}  next outbound ${source.nextOutbound}  next inbound ${source.nextInbound}  ${since}`;
  });
  if (options.numbersOnly === true) return ["Carried the numbers:", ...numbers];
  return [
    `Wrote ${options.out}, with ${countOf(sessions.length, "session")}:`,
    ...numbers,
    "",
    "Give openSessions a generated venue under each of these names:",
    ...[...dictionaries].map(([name, file]) => `  ${name}${file === undefined ? "" : `  from ${file}`}`),
    ...(notes.length === 0 ? [] : ["", "Not carried over as it stands:"]),
    ...notes.map(({ line, text }) => `  ${path}:${line}: ${text}`),
  ];
}
