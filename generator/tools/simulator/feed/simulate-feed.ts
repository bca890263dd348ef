import { InvalidRecordError } from "../../../../src/records/problem.js";
import type { FileRecord } from "../../../../src/records/record.js";
import { type FeedServer, listenFeed } from "../../../../src/feed/listen-feed.js";
import { type RecordsModule, instantiate } from "../../../emit/typescript/in-memory.js";
import { type RecordsDictionary, fieldsOf } from "../../../model/records/record-model.js";
import { didYouMean } from "../../../../src/text/suggest.js";
import { type FieldValues, type SimulatedFeed, type Simulator, SimulatorError } from "../options.js";
import type { Settings } from "../settings.js";
import { Timers } from "../timers.js";
import { Script, valuesOf } from "./script.js";

export async function simulateFeed(dictionary: RecordsDictionary, settings: Settings): Promise<Simulator> {
  if (dictionary.format.session === undefined) {
    throw new SimulatorError(`${dictionary.id} has no session to simulate. "venuec sample" prints a file of it.`);
  }
  const { host, port, log, clock, transport, answers, notice, fail } = settings;
  const [module, script, timers] = [await instantiate(dictionary), new Script(dictionary), new Timers(settings)];
  const server = await listenFeed(module.codec, {
    ...{ host, port, log, clock, transport },
    sessionId: sessionIdOf(dictionary, clock.now()),
    authenticate: () => true,
    onDisconnect: ({ address, error }) => notice(`${address}: disconnected: ${error.message}`),
  });
  const feed = feedOf(server, module, script);
  let finish: (nothing: undefined) => void;
  const closed = new Promise<undefined>((resolve) => (finish = resolve));
  const close = (): Promise<void> => {
    timers.stop();
    return server.close().finally(() => finish(undefined));
  };
  try {
    if (answers?.onFeed !== undefined) void (async () => answers.onFeed!(feed))().catch(fail);
    else if (settings.reportInterval !== Infinity) play(script, feed, timers, settings);
  } catch (error) {
    await close();
    if (!(error instanceof InvalidRecordError || error instanceof TypeError)) throw error;
    throw new SimulatorError(`The simulation of ${dictionary.id} cannot be played: ${error.message}`);
  }
  const { disconnect } = server;
  const nextOrder = (): Promise<never> => Promise.reject(new SimulatorError(`${dictionary.id} takes no orders.`));
  return {
    host,
    port: server.port,
    sessions: [],
    feed,
    closed,
    nextOrder,
    disconnect,
    close,
    [Symbol.asyncDispose]: close,
  };
}

/** Each run is a session of its own, so that a client cannot resume one whose records are gone. */
function sessionIdOf({ format, records }: RecordsDictionary, now: number): string {
  const { record, sessionId } = format.session!.accepted;
  const { members } = records.find(({ name }) => name === record)!;
  const { from, to } = fieldsOf(members).find(({ property }) => property === sessionId)!.spec;
  const id = now.toString(36).toUpperCase();
  return format.delimiter === undefined ? id.slice(-(to - from + 1)) : id;
}

function feedOf(server: FeedServer, module: RecordsModule, script: Script): SimulatedFeed {
  return {
    // A record may come from another copy of the generated code, so it is built again from its fields.
    publish(record: string | FileRecord, values: FieldValues = {}) {
      const kind = typeof record === "string" ? record : record.kind;
      const sample = script.sampleOf(kind);
      if (sample === undefined) {
        throw new TypeError(`There is no sequenced record "${kind}". ${didYouMean(kind, script.kinds) ?? ""}`.trim());
      }
      const stray = Object.keys(values).find((key) => !Object.hasOwn(sample, key));
      if (stray !== undefined) throw new TypeError(`${kind} has no field "${stray}".`);
      const Class = module[kind] as new (input: object) => FileRecord;
      return server.publish(new Class(typeof record === "string" ? { ...sample, ...values } : record));
    },
  };
}

/** The first round is there from the start. The feed goes on whether or not anybody listens, as a real one does. */
function play({ opening, round }: Script, feed: SimulatedFeed, timers: Timers, settings: Settings): void {
  let played = 0;
  const playNext = (): void => {
    const step = round[played % round.length]!;
    feed.publish(step.record, valuesOf(step, Math.floor(played++ / round.length) + 1, settings.clock.now()));
  };
  for (const step of opening) feed.publish(step.record, valuesOf(step, 0, settings.clock.now()));
  while (played < round.length) playNext();
  timers.every(settings.reportInterval, playNext);
}
