import { labelOf } from "../../model/rules/english.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import { type Line, type Merged, allLines } from "./merge.js";

const SESSION_FIELDS = { 49: "SenderCompID", 56: "TargetCompID", 34: "MsgSeqNum", 52: "SendingTime" } as const;
const [SIGNATURE, SIGNATURE_LENGTH] = [89, 93];
const MOST_FRACTION_DIGITS = 9;

/** Why QuickFIX may refuse messages that are valid at this venue, whatever its dictionary says. */
export function obstaclesOf({ headers }: FixDictionary, merged: Merged): string[] {
  const lacking = Object.entries(SESSION_FIELDS).filter(([tag]) =>
    [headers.client, headers.venue].some(({ members }) => members.every(({ field }) => field.tag !== Number(tag))),
  );
  const lines = allLines([...merged.header, ...merged.trailer, ...merged.messages.flatMap((message) => message.lines)]);
  return [
    ...lacking.map(([tag, name]) => `The header has no ${name} (${tag}), without which QuickFIX holds no session.`),
    ...new Set(lines.flatMap(lineObstacles)),
  ];
}

function lineObstacles({ field, uses }: Line): string[] {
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
  if (lengthField !== undefined && lengthField.tag !== (tag === SIGNATURE ? SIGNATURE_LENGTH : tag - 1))
    found.push(`The length of ${label} is in tag ${lengthField.tag}, and QuickFIX looks for it in tag ${tag - 1}.`);
  if (uses.some(({ limits }) => limits.precision?.some((digits) => digits > MOST_FRACTION_DIGITS)))
    found.push(
      `${label} may have more than ${MOST_FRACTION_DIGITS} fraction digits, which QuickFIX C++ does not read.`,
    );
  return found;
}
