import { type SessionId, sessionKey } from "../../../src/stores/store.js";
import { groupBy } from "../../source/group-by.js";
import { type Entry, credentialsOf, optionsOf, policyOf } from "./session-entry.js";
import { type Findings, SessionSettings } from "./session-settings.js";
import type { Section } from "./settings-file.js";

const APPLICATION_VERSIONS = ["fix40", "fix41", "fix42", "fix43", "fix44", "fix50", "fix50sp1", "fix50sp2"];

/** What names a session in QuickFIX. All but the first three may be absent. */
export interface Identity {
  readonly beginString: string;
  readonly senderCompId: string;
  readonly targetCompId: string;
  readonly header: Readonly<
    Record<"senderSubId" | "senderLocationId" | "targetSubId" | "targetLocationId", string | undefined>
  >;
  readonly qualifier: string | undefined;
}

export interface PlannedSession {
  readonly settings: SessionSettings;
  readonly identity: Identity;
  /** In venuec's store. */
  readonly id: SessionId;
  /** In the sessions file. */
  readonly name: string;
}

export interface Plan {
  readonly sessions: readonly PlannedSession[];
  readonly entries: ReadonlyMap<string, Entry>;
  /** For each name under `venue`, QuickFIX's dictionary. */
  readonly dictionaries: ReadonlyMap<string, string | undefined>;
}

/** Turns each `[SESSION]` into an initiator, or into a peer of a listener. */
export function planSessions(sections: readonly Section[], findings: Findings, pathOf: (path: string) => string): Plan {
  const all = sections.map((section) => new SessionSettings(section, findings));
  const named = withIds(all.map((settings) => ({ settings, identity: identityOf(settings) })));
  const [entries, dictionaries] = [new Map<string, Entry>(), new Map<string, string | undefined>()];
  const listeners = new Map<string, string>();
  const prefixes = new Set<string>();
  const sessions = named.map(({ settings, identity, id }): PlannedSession => {
    const { senderCompId, targetCompId, header } = identity;
    const isAcceptor = isAcceptorIn(settings);
    const prefix = freeName(`FIX_${targetCompId}`.toUpperCase(), "_", prefixes);
    prefixes.add(prefix);
    const context = { isAcceptor, prefix, pathOf };
    // Some dictionaries make the SubIDs a part of a session's name, under which its numbers would not be found.
    const identifiedBy = (header.senderSubId ?? header.targetSubId) && "comp-ids";
    const entry = {
      venue: venueOf(settings, identity.beginString, dictionaries),
      senderCompId,
      targetCompId: isAcceptor ? undefined : targetCompId,
      qualifier: id.qualifier || undefined,
      header: unlessEmpty(header),
      ...optionsOf(settings, context),
      policy: unlessEmpty({ ...policyOf(settings), identifiedBy }),
    };
    const credentials = credentialsOf(settings, context);
    const name = freeName((isAcceptor ? senderCompId : targetCompId).toLowerCase(), "-", entries);
    if (!isAcceptor) {
      entries.set(name, { ...entry, logon: unlessEmpty(credentials) });
      return { settings, identity, id, name };
    }
    const listener = listeners.get(JSON.stringify(entry)) ?? name;
    if (listener === name) notePortInUse(settings, entry, entries);
    listeners.set(JSON.stringify(entry), listener);
    const peers = { ...(entries.get(listener)?.["peers"] as Entry), [targetCompId]: credentials };
    entries.set(listener, { ...entry, peers });
    return { settings, identity, id, name: `${listener}/${targetCompId}` };
  });
  return { sessions, entries, dictionaries };
}

function identityOf(settings: SessionSettings): Identity {
  settings.needed("BeginString");
  return {
    beginString:
      settings.match(/^(FIX\.4\.[0-4]|FIXT\.1\.1)$/, "FIX.4.0 to FIX.4.4, or FIXT.1.1", "BeginString")?.[0] ?? "",
    senderCompId: settings.needed("SenderCompID"),
    targetCompId: settings.needed("TargetCompID"),
    header: {
      senderSubId: settings.text("SenderSubID"),
      senderLocationId: settings.text("SenderLocationID"),
      targetSubId: settings.text("TargetSubID"),
      targetLocationId: settings.text("TargetLocationID"),
    },
    qualifier: settings.text("SessionQualifier"),
  };
}

/** Sessions that only their SubIDs tell apart get those as a qualifier. */
function withIds(sessions: Pick<PlannedSession, "settings" | "identity">[]): Omit<PlannedSession, "name">[] {
  const idOf = ({ header: _header, qualifier = "", ...names }: Identity): SessionId => ({ ...names, qualifier });
  const namesakes = groupBy(sessions, ({ identity }) => sessionKey(idOf(identity)));
  const seen = new Set<string>();
  return sessions.map(({ settings, identity }) => {
    const plain = idOf(identity);
    const qualifier = [...Object.values(identity.header), identity.qualifier].filter(Boolean).join("-");
    const id = namesakes.get(sessionKey(plain))!.length === 1 ? plain : { ...plain, qualifier };
    if (seen.has(sessionKey(id))) settings.fault("TargetCompID", "This session is in the file twice.");
    seen.add(sessionKey(id));
    return { settings, identity, id };
  });
}

function isAcceptorIn(settings: SessionSettings): boolean {
  const [, acceptor] = settings.match(/^(?:(acceptor)|initiator)$/i, "initiator or acceptor", "ConnectionType") ?? [];
  // quickfixgo has no ConnectionType.
  if (settings.find("ConnectionType") || settings.find("SocketConnectHost")) return acceptor !== undefined;
  return settings.find("SocketAcceptPort") !== undefined;
}

/** Named after the dictionary's file, or else the version of FIX. */
function venueOf(settings: SessionSettings, beginString: string, known: Map<string, string | undefined>): string {
  const path = settings.text("AppDataDictionary", "DataDictionary");
  const version = settings.text("DefaultApplVerID") ?? "";
  const application = APPLICATION_VERSIONS[Number(version) - 2] ?? version;
  const file = path
    ?.split(/[\\/]/)
    .at(-1)!
    .replace(/\.xml$/i, "");
  const wanted = (file ?? ((beginString === "FIXT.1.1" && application) || beginString))
    .toLowerCase()
    .replace(/\./g, "");
  const same = path === undefined ? undefined : [...known].find(([, other]) => other === path)?.[0];
  const name = same ?? freeName(wanted, "-", path === undefined ? new Set() : known);
  known.set(name, known.get(name) ?? path);
  return name;
}

function notePortInUse(settings: SessionSettings, entry: Entry, entries: ReadonlyMap<string, Entry>): void {
  const [name] = [...entries].find(([, other]) => "peers" in other && other["port"] === entry["port"]) ?? [];
  if (name === undefined) return;
  settings.note(
    "TargetCompID",
    `Its settings differ from those of the listener "${name}", so it needs a port of its own.`,
  );
}

function freeName(wanted: string, joint: string, taken: { has(name: string): boolean }): string {
  const plain =
    wanted
      .replace(/[^a-z\d]+/gi, joint)
      .replace(/^[-_]/, "")
      .slice(0, 48) || "session";
  let name = plain;
  for (let count = 2; taken.has(name); count++) name = `${plain}${joint}${count}`;
  return name;
}

function unlessEmpty(keys: Entry): Entry | undefined {
  return Object.values(keys).some((value) => value !== undefined) ? keys : undefined;
}
