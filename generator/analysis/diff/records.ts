import type { Sender } from "../../../src/fix/policy.js";
import { marksOf } from "../../../src/records/layout.js";
import { describeColumns } from "../../../src/records/problem.js";
import { type RecordType, type RecordsDictionary, sortingOf } from "../../model/records/record-model.js";
import {
  type Change,
  type Finding,
  HARMLESS,
  INCOMPATIBLE,
  NARROWS,
  type Versions,
  WIDENS,
  finding,
  judge,
  mapVersions,
  noteFindings,
  settingFindings,
} from "./change.js";
import { feedFindings } from "./feed.js";
import { presenceFindings } from "./members.js";
import { renaming } from "./names.js";
import { pairBy } from "./pairing.js";
import { recordMemberFindings } from "./record-members.js";
import { nestingFindings, orderFindings, recordRuleFindings, sortingFindings } from "./record-rules.js";

/** Readers take either way of padding and of writing a plus. */
const FORMAT_EFFECTS = {
  delimiter: INCOMPATIBLE,
  firstYear: INCOMPATIBLE,
  terminated: INCOMPATIBLE,
  extensible: HARMLESS,
  padding: HARMLESS,
  positiveSign: HARMLESS,
} as const;

export function diffRecords(dictionaries: Versions<RecordsDictionary>, senders: readonly Sender[]): Change[] {
  const format = (Object.keys(FORMAT_EFFECTS) as (keyof typeof FORMAT_EFFECTS)[]).flatMap((key) =>
    settingFindings(
      "setting-changed",
      FORMAT_EFFECTS[key],
      key,
      mapVersions(dictionaries, ({ format }) => JSON.stringify(format[key])),
    ),
  );
  return [
    ...judge(format, { part: "dictionary", from: "both" }),
    ...judge(orderFindings(dictionaries), { part: "dictionary", from: "both" }),
    ...judge(feedFindings(dictionaries), { part: "session", from: "both" }),
    ...senders.flatMap((from) => recordChanges(dictionaries, from)),
  ];
}

function recordChanges(dictionaries: Versions<RecordsDictionary>, from: Sender): Change[] {
  const sent = mapVersions(dictionaries, ({ records }) =>
    records.filter(({ framing }) => (framing.from ?? from) === from),
  );
  const { pairs, added, removed } = pairBy(sent, markingOf, ({ name }) => name);
  const at = ({ name, framing }: RecordType, findings: Finding[]): Change[] =>
    judge(findings, { part: "message", from, type: framing.type?.values[0], name });
  const isKnown = ({ records }: RecordsDictionary, { name }: RecordType): boolean =>
    records.some((other) => other.name === name);
  const arrival = (record: RecordType): Finding =>
    finding(
      "message-added",
      record.framing.required === true ? INCOMPATIBLE : WIDENS,
      isKnown(dictionaries.before, record) ? `The ${from} may now send this record` : "This record is new",
    );
  const departure = (record: RecordType): Finding =>
    finding(
      "message-removed",
      INCOMPATIBLE,
      isKnown(dictionaries.after, record) ? `The ${from} no longer sends this record` : "This record is gone",
    );
  return [
    ...added.flatMap((record) => at(record, [arrival(record)])),
    ...removed.flatMap((record) => at(record, [departure(record)])),
    ...pairs.flatMap((pair) => at(pair.after, recordFindings(pair, dictionaries.before.format.extensible === true))),
  ];
}

function markingOf({ framing }: RecordType): string {
  const marks = marksOf(framing).map((mark) => `${mark.values.toSorted().join(" or ")} in ${describeColumns(mark)}`);
  return (
    marks.join(" and ") || (framing.otherTypes === true ? "a type that no other record has" : "its place in the file")
  );
}

function recordFindings(pair: Versions<RecordType>, wasExtensible: boolean): Finding[] {
  const framings = mapVersions(pair, ({ framing }) => framing);
  const lengths = mapVersions(framings, ({ length, maxLength }) => maxLength ?? length);
  const growth = lengths.after < lengths.before ? NARROWS : wasExtensible ? HARMLESS : WIDENS;
  const shownLengths = mapVersions(lengths, (length) => (length === Infinity ? "unlimited" : length));
  return [
    ...renaming(
      "This record",
      mapVersions(pair, ({ name }) => name),
    ),
    ...settingFindings("setting-changed", INCOMPATIBLE, "The mark of this record", mapVersions(pair, markingOf)),
    ...settingFindings("limits-changed", growth, "The length", shownLengths),
    ...settingFindings(
      "setting-changed",
      INCOMPATIBLE,
      "The role",
      mapVersions(framings, ({ role }) => role),
    ),
    ...settingFindings(
      "setting-changed",
      INCOMPATIBLE,
      "The count of records",
      mapVersions(framings, ({ recordCount }) => (recordCount === undefined ? "unchecked" : "checked")),
    ),
    ...presenceFindings(
      "This record",
      mapVersions(framings, ({ required }) => required === true),
    ),
    ...recordMemberFindings(mapVersions(pair, ({ members }) => members)),
    ...recordRuleFindings(mapVersions(pair, ({ view }) => view)),
    ...nestingFindings(mapVersions(framings, ({ under }) => under)),
    ...sortingFindings(mapVersions(pair, sortingOf)),
    ...noteFindings(
      "This record",
      mapVersions(pair, ({ notes }) => notes),
    ),
  ];
}
