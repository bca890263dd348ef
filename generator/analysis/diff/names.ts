import { labelOf } from "../../model/rules/english.js";
import type { Field, FixDictionary, Member } from "../../model/fix/fix-model.js";
import { groupBy } from "../../source/group-by.js";
import { membersOf } from "../../model/fix/walk.js";
import { type Finding, HARMLESS, type Versions, finding, mapVersions, noteFindings } from "./change.js";
import { pairBy } from "./pairing.js";

/** New names and notes of the fields that both versions use. They change generated code, and nothing on the wire. */
export function fieldFindings(dictionaries: Versions<FixDictionary>): Finding[] {
  const uses = mapVersions(dictionaries, (dictionary) =>
    [...groupBy(membersOf(dictionary), ({ field }) => field).values()].map(([member]) => member!),
  );
  const { pairs } = pairBy(
    uses,
    ({ field }) => labelOf(field),
    ({ field }) => field.tag,
  );
  return pairs.flatMap((members) => {
    const fields = mapVersions(members, ({ field }) => field);
    const notes = noteFindings(
      labelOf(fields.after),
      mapVersions(fields, (field) => field.notes),
    );
    return [...nameFindings(members), ...valueNameFindings(fields), ...notes].map((found) => ({
      ...found,
      field: fields.after,
    }));
  });
}

export function renaming(subject: string, { before, after }: Versions<string>): Finding[] {
  return before === after ? [] : [finding("renamed", HARMLESS, `${subject} is now called ${after} (was ${before})`)];
}

function nameFindings(members: Versions<Member>): Finding[] {
  const { before, after } = members;
  const label = labelOf(after.field);
  if (before.field.name !== after.field.name)
    return renaming(
      `Tag ${after.field.tag}`,
      mapVersions(members, ({ field }) => field.name),
    );
  if ((before.group === undefined) !== (after.group === undefined)) return [];
  const enumNames = mapVersions(members, ({ field }) => field.enumName);
  return [
    ...renaming(
      `The property for ${label}`,
      mapVersions(members, ({ property }) => property),
    ),
    ...(enumNames.before && enumNames.after ? renaming(`The enum of ${label}`, enumNames) : []),
  ];
}

function valueNameFindings(fields: Versions<Field>): Finding[] {
  return pairBy(
    mapVersions(fields, ({ values }) => values),
    ({ wire }) => wire,
  ).pairs.flatMap((pair) =>
    renaming(
      `The value ${pair.after.wire} of ${labelOf(fields.after)}`,
      mapVersions(pair, ({ name }) => name),
    ),
  );
}
