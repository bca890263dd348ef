import type { Command } from "commander";
import { moveSession } from "../../../src/stores/move-session.js";
import {
  SCHEMA_OPTION,
  SESSION_ARGUMENT,
  chosenSessions,
  databaseAt,
  folderAt,
  numbersOf,
  reportOn,
} from "../stored-sessions.js";

export function register(program: Command): void {
  program
    .command("move-store")
    .description("move stopped sessions from a file store into PostgreSQL")
    .argument("<folder>", "the file store's folder")
    .argument("<database>", "postgres://user@host/database; give the password in PGPASSWORD")
    .argument(...SESSION_ARGUMENT)
    .option(...SCHEMA_OPTION)
    .addHelpText("after", "\nExample:\n  venuec move-store state postgres://fix@localhost/trading")
    .action(async (folder: string, url: string, wanted: string | undefined, { schema }: { schema?: string }) => {
      const [files, database] = [folderAt(folder), databaseAt(url, schema)];
      for (const id of await chosenSessions(files, wanted, wanted !== undefined)) {
        await reportOn(id, async () => {
          const { state, messages } = await moveSession(folder, id, database);
          return [numbersOf(state), `messages moved ${messages}`];
        });
      }
    });
}
