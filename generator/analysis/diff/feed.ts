import type { FeedRules } from "../../../src/records/feed-rules.js";
import type { RecordsDictionary } from "../../model/records/record-model.js";
import {
  type Finding,
  HARMLESS,
  INCOMPATIBLE,
  type Versions,
  finding,
  mapVersions,
  settingFindings,
} from "./change.js";

/** The rules of a feed's session. Its records and their fields are compared with all the others. */
export function feedFindings(dictionaries: Versions<RecordsDictionary>): Finding[] {
  const { before, after } = mapVersions(dictionaries, ({ format }) => format.session);
  if (before === undefined || after === undefined) {
    const text = `The records ${after === undefined ? "no longer" : "now"} travel as a feed, with a login`;
    return before === after ? [] : [finding("setting-changed", INCOMPATIBLE, text)];
  }
  const changed = (key: string, read: (rules: FeedRules) => string | number, isEased = false): Finding[] =>
    settingFindings("setting-changed", isEased ? HARMLESS : INCOMPATIBLE, key, mapVersions({ before, after }, read));
  // A change of timing is harmless if each version's heartbeat comes within the other version's time-out.
  const keepsUp = before.heartbeatSeconds < after.timeoutSeconds && after.heartbeatSeconds < before.timeoutSeconds;
  return [
    ...changed("sequencedPrefix", ({ sequencedPrefix }) => sequencedPrefix),
    ...changed("refusals.credentials", ({ refusals }) => refusals.credentials),
    ...changed("refusals.session", ({ refusals }) => refusals.session),
    ...changed("heartbeatSeconds", ({ heartbeatSeconds }) => heartbeatSeconds, keepsUp),
    ...changed("timeoutSeconds", ({ timeoutSeconds }) => timeoutSeconds, keepsUp),
  ];
}
