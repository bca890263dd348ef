import { existsSync } from "node:fs";
import type { Command } from "commander";
import { type NumberChanges, changedNumbers } from "../../../src/stores/changed-numbers.js";
import { isConnectionString } from "../../../src/stores/read-store.js";
import { type SequenceState, type SessionId, sessionName } from "../../../src/stores/store.js";
import { positiveInteger } from "../arguments.js";
import {
  SCHEMA_OPTION,
  SESSION_ARGUMENT,
  chosenSessions,
  numbersOf,
  reportOn,
  storeAt,
  viewAt,
} from "../stored-sessions.js";
import { UsageError } from "../usage-error.js";

const FULL_NAME = /^(FIXT?\.\d\.\d\w*):(.+?)->([^:]+)(?::(.+))?$/;
const EXAMPLES = `
Examples:
  venuec sequence state
  venuec sequence state ACME --next-inbound 1204
  venuec sequence state "FIX.4.4:ME->ACME" --next-outbound 88 --next-inbound 1204`;

export function register(program: Command): void {
  program
    .command("sequence")
    .description("show the sequence numbers in a store, or set those of a stopped or a new session")
    .argument("<store>", "a file store's folder, or postgres://user@host/database")
    .argument(SESSION_ARGUMENT[0], `${SESSION_ARGUMENT[1]}; a full name that is new creates it`)
    .option("--next-outbound <number>", "the number of the next message to send", positiveInteger)
    .option("--next-inbound <number>", "the number expected next from the peer", positiveInteger)
    .option("--reset", "archive the stored messages, and start both numbers at 1")
    .option(...SCHEMA_OPTION)
    .addHelpText("after", EXAMPLES)
    .action((place: string, wanted: string | undefined, { schema, ...changes }: NumberChanges & { schema?: string }) =>
      Object.keys(changes).length === 0 ? show(place, schema, wanted) : set(place, schema, wanted, changes),
    );
}

async function show(place: string, schema: string | undefined, wanted: string | undefined): Promise<void> {
  const view = viewAt(place, schema);
  for (const id of await chosenSessions(view, wanted, false)) {
    await reportOn(id, async () => {
      const { state, owner, movedTo } = await view.session(id);
      return [
        numbersOf(state),
        owner !== undefined && `running in ${owner}`,
        movedTo !== undefined && `moved to ${movedTo}`,
      ];
    });
  }
}

async function set(
  place: string,
  schema: string | undefined,
  wanted: string | undefined,
  changes: NumberChanges,
): Promise<void> {
  const { ids, isNew } = await target(place, schema, wanted);
  for (const id of ids) {
    await reportOn(id, async () => {
      const journal = await storeAt(place, schema).open(id);
      try {
        const before = journal.state;
        await journal.commit(changedNumbers(before, changes));
        return [numbersOf(journal.state), isNew && "created", ...(changes.reset ? givenUp(before) : [])];
      } finally {
        await journal.close();
      }
    });
  }
}

async function target(
  place: string,
  schema: string | undefined,
  wanted: string | undefined,
): Promise<{ ids: SessionId[]; isNew: boolean }> {
  const isAbsent = !isConnectionString(place) && schema === undefined && !existsSync(place);
  const stored = isAbsent
    ? []
    : await viewAt(place, schema)
        .ids(() => {})
        .catch(({ message }: Error) => Promise.reject(new UsageError(message)));
  const [, beginString, senderCompId = "", targetCompId = "", qualifier = ""] = FULL_NAME.exec(wanted ?? "") ?? [];
  if (beginString !== undefined && !stored.some((id) => sessionName(id) === wanted)) {
    return { ids: [{ beginString, senderCompId, targetCompId, qualifier }], isNew: true };
  }
  try {
    return { ids: await chosenSessions(viewAt(place, schema), wanted, true), isNew: false };
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    throw new UsageError(
      `${error.message}\nTo create a session, give its full name in quotes: "FIX.4.4:SENDER->TARGET".`,
    );
  }
}

/** After a reset, neither side can ask for these again. */
function givenUp({ confirmed, nextOutbound, nextInbound, knownInbound }: SequenceState): (string | false)[] {
  return [
    confirmed < nextOutbound - 1 && `unconfirmed outbound ${confirmed + 1} to ${nextOutbound - 1}`,
    knownInbound >= nextInbound && `lost inbound ${nextInbound} to ${knownInbound}`,
  ];
}
