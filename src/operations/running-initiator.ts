import { type Session, type SessionOptions, createSession } from "../session.js";
import type { Entry } from "./file/entries.js";
import { type RunningEntry, type Surroundings, idOf, memberOf } from "./running-entry.js";

export function runningInitiator(entry: Entry & { kind: "initiator" }, surroundings: Surroundings): RunningEntry {
  const { name, venue, options } = entry;
  const { clock, transport } = surroundings;
  const onWire: SessionOptions["onWire"] = (direction, bytes, id) => {
    member.keeper.log?.message(direction, bytes);
    options.onWire?.(direction, bytes, id);
  };
  const open = (): Promise<Session> => createSession(venue, { clock, transport, ...options, onWire });
  const member = memberOf(entry, surroundings, { name, id: idOf(entry, options.targetCompId), open });
  return {
    entry,
    members: [member],
    open: () => member.keeper.open(),
    start: () => void (member.keeper.hasEnded || member.keeper.resume()),
    close: () => member.session.logout(),
  };
}
