import { Tag } from "../../../src/fix/tags.js";
import { withUnprintableAs } from "../../../src/text/printable.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { Definition } from "./fields.js";
import type { Line, Merged } from "./merge.js";

type Definitions = ReadonlyMap<number, Definition>;

export function printXml({ beginString }: FixDictionary, merged: Merged, definitions: Definitions): string {
  const [type = "FIX", major = "4", minor = "4"] = beginString.split(".");
  const framing = (tags: readonly number[]): string[] =>
    tags.flatMap((tag) => element("field", { name: definitions.get(tag)!.name, required: "Y" }));
  const members = (lines: readonly Line[]): string[] => lines.flatMap((line) => memberOf(line, definitions));
  const messages = merged.messages.flatMap(({ name, layouts: [layout], lines }) =>
    element(
      "message",
      { name, msgtype: layout!.msgType, msgcat: layout!.category === "session" ? "admin" : "app" },
      members(lines),
    ),
  );
  const root = element("fix", { type, major, minor, servicepack: "0" }, [
    ...element("header", {}, [...framing([Tag.BeginString, Tag.BodyLength, Tag.MsgType]), ...members(merged.header)]),
    ...element("messages", {}, messages),
    ...element("trailer", {}, [...members(merged.trailer), ...framing([Tag.CheckSum])]),
    ...element("components", {}),
    ...element("fields", {}, [...definitions.values()].flatMap(definitionOf)),
  ]);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.join("\n")}\n`;
}

function memberOf({ field, required, group }: Line, definitions: Definitions): string[] {
  const attributes = (tag: number): Record<string, string> => ({
    name: definitions.get(tag)!.name,
    required: required ? "Y" : "N",
  });
  if (group !== undefined)
    return element(
      "group",
      attributes(field.tag),
      group.flatMap((line) => memberOf(line, definitions)),
    );
  const tags = field.lengthField === undefined ? [field.tag] : [field.lengthField.tag, field.tag];
  return tags.flatMap((tag) => element("field", attributes(tag)));
}

function definitionOf({ tag, name, type, values }: Definition): string[] {
  const children = [...values].flatMap(([wire, description]) => element("value", { enum: wire, description }));
  return element("field", { number: String(tag), name, type }, children);
}

function element(name: string, attributes: Record<string, string>, children: readonly string[] = []): string[] {
  const start = [name, ...Object.entries(attributes).map(([key, value]) => `${key}="${escaped(value)}"`)].join(" ");
  return children.length === 0 ? [`<${start}/>`] : [`<${start}>`, ...children.map((line) => `  ${line}`), `</${name}>`];
}

/** XML has no way to write most control characters, not even as references. */
function escaped(text: string): string {
  const reference = (code: number): string => (code < 0x20 && ![9, 10, 13].includes(code) ? "\ufffd" : `&#${code};`);
  return withUnprintableAs(
    text.replace(/[&<>"]/g, (mark) => reference(mark.charCodeAt(0))),
    reference,
  );
}
