import { expect, it } from "vitest";
import { textOf } from "../../generator/read/encoding.js";

const declaring = (encoding: string, text: string) => `<?xml version="1.0" encoding="${encoding}"?><a>${text}</a>`;
const bytes = (text: string) => Buffer.from(text, "latin1");
const json = '{"title":"Crème, £5"}';

it.each([
  ["UTF-8 with a mark", Buffer.from(`\ufeff${json}`)],
  ["Latin-1", bytes(json)],
  ["UTF-16", Buffer.from(`\ufeff${json}`, "utf16le")],
  ["UTF-16 without a mark", Buffer.from(json, "utf16le")],
  ["big-endian UTF-16", Buffer.from(`\ufeff${json}`, "utf16le").swap16()],
  ["big-endian UTF-16 without a mark", Buffer.from(json, "utf16le").swap16()],
])("reads %s", (_, content) => expect(textOf(content)).toBe(json));

it.each([
  ["windows-1252", "\x92\x80", "’€"],
  ["GBK", "\xcf\xde\xbc\xdb", "限价"],
  ["ISO-8859-2", "\xa3\xf3d\xbc", "Łódź"],
])("reads XML that declares %s as declared, also behind a comment", (encoding, saved, text) => {
  for (const before of ["", "<!-- v2 -->\n"])
    expect(textOf(bytes(before + declaring(encoding, saved)))).toBe(before + declaring(encoding, text));
});

it("reads XML that an editor saved in another encoding than it declares", () => {
  expect(textOf(bytes(declaring("UTF-8", "é")))).toBe(declaring("UTF-8", "é"));
  expect(textOf(Buffer.from(declaring("ISO-8859-1", "é")))).toBe(declaring("ISO-8859-1", "é"));
});
