import { UNIONS } from "../../../src/fix/values/unions.js";
import { isList } from "../../source/field-types.js";
import { labelOf } from "../../model/rules/english.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { Definition } from "./fields.js";
import { type Line, type Merged, allLines } from "./merge.js";

const SESSION_FIELDS = { 49: "SenderCompID", 56: "TargetCompID", 34: "MsgSeqNum", 52: "SendingTime" } as const;
const [SIGNATURE, SIGNATURE_LENGTH] = [89, 93];
const MOST_FRACTION_DIGITS = 9;

/** Why QuickFIX may refuse messages that are valid at this venue, whatever its dictionary says. */
export function obstaclesOf(
  { headers }: FixDictionary,
  merged: Merged,
  definitions: ReadonlyMap<number, Definition>,
): string[] {
  const lacking = Object.entries(SESSION_FIELDS).filter(([tag]) =>
    [headers.client, headers.venue].some(({ members }) => members.every(({ field }) => field.tag !== Number(tag))),
  );
  const lines = allLines([...merged.header, ...merged.trailer, ...merged.messages.flatMap((message) => message.lines)]);
  return [
    ...lacking.map(([tag, name]) => `The header has no ${name} (${tag}), without which QuickFIX holds no session.`),
    ...new Set(lines.flatMap(lineObstacles)),
    ...new Set(lines.filter(({ field }) => definitions.get(field.tag)!.values.size > 0).flatMap(valueObstacles)),
  ];
}

/** For a field whose values the XML lists. */
function valueObstacles({ field, uses }: Line): string[] {
  const label = labelOf(field);
  const reserved = uses.flatMap(({ union }) =>
    union === undefined
      ? []
      : [`${label} may be ${UNIONS[union].words}. Add any such value that is agreed to the XML.`],
  );
  const several = `${label} may hold several values, and quickfixgo looks for them in its list as one.`;
  return isList(field.format) ? [...reserved, several] : reserved;
}

function lineObstacles({ field, uses, group: entry = [] }: Line): string[] {
  const label = labelOf(field);
  const { tag, lengthField } = field;
  const starts = new Set(uses.map(({ group }) => group?.members[0]!.field.tag));
  const found: string[] = [];
  if (uses.some(({ group }) => group?.detached))
    found.push(`The entries of ${label} do not follow their count, and QuickFIX looks for them there.`);
  if (starts.size > 1)
    found.push(
      `The entries of ${label} start with different fields in the layouts of one type. The XML names one, and an engine may insist on it.`,
    );
  const nested = entry.slice(0, -1).find(({ group }) => group !== undefined);
  if (nested !== undefined)
    found.push(`An entry of ${label} has fields after the group ${labelOf(nested.field)}, which quickfixgo refuses.`);
  if (lengthField !== undefined && lengthField.tag !== (tag === SIGNATURE ? SIGNATURE_LENGTH : tag - 1))
    found.push(`The length of ${label} is in tag ${lengthField.tag}, and QuickFIX looks for it in tag ${tag - 1}.`);
  if (uses.some(({ limits }) => limits.precision?.some((digits) => digits > MOST_FRACTION_DIGITS)))
    found.push(
      `${label} may have more than ${MOST_FRACTION_DIGITS} fraction digits, which QuickFIX C++ does not read.`,
    );
  return found;
}
