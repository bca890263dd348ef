import { FRAMING_TAGS, Tag } from "../../../src/fix/tags.js";
import { membersOf } from "../../model/fix/walk.js";
import type { Dictionary } from "../../model/load.js";
import type { Fingerprint } from "./script-data.js";

export function fingerprintOf(dictionary: Dictionary): Fingerprint {
  if (dictionary.protocol === "records") return { id: dictionary.id, protocol: "records" };
  const { id, beginString, beginStringAssumed, headers, messages } = dictionary;
  const compIds = [...headers.client.members, ...headers.venue.members].flatMap(({ field: { tag }, values = [] }) =>
    tag === Tag.SenderCompID || tag === Tag.TargetCompID ? values : [],
  );
  const tags = new Set(FRAMING_TAGS);
  for (const { field } of membersOf(dictionary)) tags.add(field.tag).add(field.lengthField?.tag ?? field.tag);
  return {
    id,
    protocol: "fix",
    beginString: beginStringAssumed ? undefined : beginString,
    compIds: [...new Set([...compIds, id.split("-")[0]!.toUpperCase()])],
    msgTypes: [...new Set(messages.map(({ msgType }) => msgType))],
    tags: [...tags],
  };
}
