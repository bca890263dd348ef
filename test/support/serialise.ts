import type { FixDictionary, Layout, Member, Message } from "../../generator/model/fix/fix-model.js";
import type { Contents } from "../../generator/analysis/samples/draft.js";

/** Writes a message whether it is valid or not, with none of the runtime's code. */
export function serialise(dictionary: FixDictionary, header: Layout, message: Message, contents: Contents): Uint8Array {
  const ownTags = new Set(message.members.map(({ field }) => field.tag));
  const general = header.members.filter(({ field }) => !ownTags.has(field.tag));
  const placed = (members: readonly Member[], ...placements: string[]) =>
    members.filter(({ placement }) => placements.includes(placement));
  const members = [
    ...general.filter(({ placement }) => placement !== "trailer"),
    ...placed(message.members, "header", "either"),
    ...placed(message.members, "body"),
    ...placed([...message.members, ...general], "trailer"),
  ];
  const body = Buffer.concat([
    Buffer.from(`35=${message.msgType}\x01`),
    ...fields(members, contents, dictionary.encoding),
  ]);
  const head = Buffer.concat([Buffer.from(`8=${dictionary.beginString}\x019=${body.length}\x01`), body]);
  const checksum = head.reduce((sum, byte) => sum + byte, 0) % 256;
  return Buffer.concat([head, Buffer.from(`10=${String(checksum).padStart(3, "0")}\x01`)]);
}

function fields(members: readonly Member[], contents: Contents, encoding: "latin1" | "utf8"): Buffer[] {
  const written: Buffer[] = [];
  const heldBack: Buffer[] = [];
  for (const { field, group } of members) {
    if (!group?.detached) written.push(...heldBack.splice(0));
    const content = contents.get(field.tag);
    if (content === undefined) continue;
    if (typeof content !== "string") {
      written.push(Buffer.from(`${field.tag}=${content.length}\x01`));
      (group!.detached ? heldBack : written).push(
        ...content.flatMap((entry) => fields(group!.members, entry, encoding)),
      );
    } else if (field.lengthField === undefined) written.push(Buffer.from(`${field.tag}=${content}\x01`, encoding));
    else
      written.push(Buffer.from(`${field.lengthField.tag}=${content.length}\x01${field.tag}=${content}\x01`, "latin1"));
  }
  return [...written, ...heldBack];
}
