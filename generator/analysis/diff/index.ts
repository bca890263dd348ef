import type { Sender } from "../../../src/fix/policy.js";
import type { Dictionary } from "../../model/load.js";
import { type Change, joinSenders, judge, noteFindings } from "./change.js";
import { diffFix } from "./fix.js";
import { diffRecords } from "./records.js";

export type { Change } from "./change.js";
export { isUndirected } from "./fix.js";

/** What changed, breaks first. Both dictionaries are of one protocol. `from` leaves out the other side's messages. */
export function diffDictionaries(before: Dictionary, after: Dictionary, from?: Sender): Change[] {
  const notes = noteFindings("The dictionary", { before: before.notes, after: after.notes });
  const changes = joinSenders([
    ...judge(notes, { part: "dictionary", from: "both" }),
    ...diffProtocol(before, after, from === undefined ? ["client", "venue"] : [from]),
  ]);
  return changes.sort((a, b) => Number(b.breaking) - Number(a.breaking));
}

function diffProtocol(before: Dictionary, after: Dictionary, senders: readonly Sender[]): Change[] {
  if (before.protocol === "fix" && after.protocol === "fix") return diffFix({ before, after }, senders);
  if (before.protocol === "records" && after.protocol === "records") return diffRecords({ before, after }, senders);
  throw new TypeError("A FIX dictionary and a record dictionary cannot be compared.");
}
