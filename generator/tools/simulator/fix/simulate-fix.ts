import { MsgType, Tag } from "../../../../src/fix/tags.js";
import type { Values } from "../../../../src/fix/layout.js";
import type { VenueTypes } from "../../../../src/fix/venue.js";
import { connect } from "../../../../src/session/connect.js";
import { asError } from "../../../../src/net/errors.js";
import { listen } from "../../../../src/session/listen.js";
import type { SessionOptions } from "../../../../src/session/options.js";
import type { Session } from "../../../../src/session/session.js";
import { memoryStore } from "../../../../src/stores/memory-store.js";
import { sessionKey } from "../../../../src/stores/store.js";
import { instantiate } from "../../../emit/typescript/in-memory.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import { memberWithTag } from "../../../analysis/samples/draft.js";
import { sampleValues, senderOf } from "../../../analysis/samples/index.js";
import { type Simulator, SimulatorError } from "../options.js";
import type { Settings } from "../settings.js";
import { Builder } from "./builder.js";
import { Catalogue } from "./catalogue.js";
import { Line, type Stage } from "./line.js";
import { noticeOf } from "./notices.js";
import { VenueSession } from "./venue-session.js";

/** Stopping should not hang on a client that never answers a Logout. */
const LOGOUT_SECONDS = 2;
const REDIAL = { delaySeconds: 0.25, maxDelaySeconds: 2, fromStart: true };

type Admit = (session: Session<VenueTypes, "venue">, logonHeader?: object) => void;
type Opened = Pick<Simulator, "port" | "closed" | "close">;

export async function simulateFix(dictionary: FixDictionary, settings: Settings): Promise<Simulator> {
  const logon = logonOf(dictionary);
  const module = await instantiate(dictionary);
  const stage = {
    dictionary,
    module,
    settings,
    catalogue: new Catalogue(dictionary),
    builder: new Builder(dictionary, module),
  };
  const sessions = new Set<VenueSession>();
  const admit: Admit = (session, logonHeader) => {
    const played = new VenueSession(new Line(stage, session, logonHeader));
    sessions.add(played);
    void session.closed.then(() => sessions.delete(played));
  };
  const opens = settings.policy?.opens ?? dictionary.policy.opens;
  const opened = opens === "venue" ? callClient(stage, logon, admit) : await awaitClients(stage, admit);
  return {
    ...opened,
    host: settings.host,
    get sessions() {
      return [...sessions];
    },
    disconnect: () => sessions.forEach((session) => session.disconnect()),
    [Symbol.asyncDispose]: opened.close,
  };
}

function logonOf({ id, messages, headers }: FixDictionary): Message {
  const logon = messages.find((layout) => layout.msgType === MsgType.Logon && senderOf(layout, "venue") === "venue");
  if (logon !== undefined && memberWithTag(headers.venue, Tag.MsgSeqNum) !== undefined) return logon;
  throw new SimulatorError(`${id} has no session to simulate: it needs a Logon from the venue, and MsgSeqNum (34).`);
}

function sessionOptions({ policy, log, clock, transport, notice }: Settings): SessionOptions<VenueTypes, "venue"> {
  return {
    ...{ policy, log, clock, transport },
    as: "venue",
    invalidMessages: "reject",
    // A client that kept its numbers from an earlier rehearsal is asked for its messages, and events become notices.
    store: memoryStore(),
    quiet: ["lost", "unconfirmed", "rejected", "unhandled", "paused", "closed"],
    logoutTimeoutSeconds: LOGOUT_SECONDS,
    onEvent(event, { targetCompId }) {
      const text = noticeOf(event);
      if (text !== undefined) notice(`${targetCompId}: ${text}`);
    },
  };
}

async function awaitClients({ module, settings }: Stage, admit: Admit): Promise<Opened> {
  const { host, port, senderCompId, notice } = settings;
  const logonHeaders = new Map<string, object>();
  const listener = await listen(module.venue, {
    ...sessionOptions(settings),
    ...{ host, port, senderCompId },
    authenticate({ header }, { session }) {
      logonHeaders.set(sessionKey(session), header);
      return true;
    },
    onSession: (session) => admit(session, logonHeaders.get(sessionKey(session.id))),
    onRefusal: ({ address, text }) => notice(`${address}: refused: ${text}`),
  });
  let finish: (nothing: undefined) => void;
  const closed = new Promise<undefined>((resolve) => (finish = resolve));
  return { port: listener.port, closed, close: () => listener.close().finally(() => finish(undefined)) };
}

/** Returns at once, and keeps dialling: the client may start after the simulator. */
function callClient({ dictionary, module, settings }: Stage, logon: Message, admit: Admit): Opened {
  const { host, port } = settings;
  if (port === 0) {
    throw new SimulatorError(`At ${dictionary.id} the venue opens the connection: give the port at which you listen.`);
  }
  const { header, body } = sampleValues(dictionary, logon, { from: "venue" });
  const sampled = (tag: number): string | undefined =>
    header[memberWithTag(dictionary.headers.venue, tag)?.property ?? ""] as string | undefined;
  const stopping = new AbortController();
  const run = async (): Promise<Error | undefined> => {
    const session = await connect(module.venue, {
      ...sessionOptions(settings),
      ...{ host, port, header, logon: body as Values, reconnect: REDIAL, signal: stopping.signal },
      senderCompId: settings.senderCompId ?? sampled(Tag.SenderCompID),
      targetCompId: settings.targetCompId ?? sampled(Tag.TargetCompID),
    });
    admit(session);
    return session.closed;
  };
  const closed = run().catch((error: unknown) => (stopping.signal.aborted ? undefined : asError(error)));
  const close = async (): Promise<void> => {
    stopping.abort();
    await closed;
  };
  return { port, closed, close };
}
