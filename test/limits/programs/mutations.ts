import type { Random } from "../../support/random.js";

const ODD_TEXTS = [
  ...[
    "",
    " ",
    "0",
    "-1",
    "1.5",
    "1e9",
    "99999999999999999999",
    "8",
    "9",
    "10",
    "35",
    "é€😀",
    "\x01",
    "\x1b[2J",
    "a\nb",
  ],
  ...["__proto__", "constructor", "$replace", "kind", "header", "index", "class", "not", "any", "MsgType", "Header"],
  ...["*/", "`${x}`", "\\", "'\"", "\u2028", "../x", "(a+)+", "["],
];
const ODD_VALUES = [
  null,
  null,
  null,
  true,
  false,
  0,
  -1,
  1,
  1.5,
  35,
  1e21,
  1e-7,
  [],
  {},
  [null],
  [[]],
  [{}],
  { a: null },
];

type Holder = Record<string, unknown>;

function slotsOf(node: unknown): [Holder, string][] {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, value]) => [[node as Holder, key] as [Holder, string], ...slotsOf(value)]);
}

/** Changes one value or key, anywhere. Parts of the same file make the changes that get past the schema. */
export function mutateJson(text: string, random: Random): string {
  const root: unknown = JSON.parse(text);
  const slots = slotsOf(root);
  const [holder, key] = random.pick(slots);
  const [otherHolder, otherKey] = random.pick(slots);
  const borrowed = structuredClone(otherHolder[otherKey]);
  const put = (name: string, value: unknown): unknown =>
    Array.isArray(holder) && name !== key
      ? holder.push(value)
      : Object.defineProperty(holder, name, { value, enumerable: true, configurable: true });
  const remove = (): unknown => (Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key]);
  const name = random.pick([...ODD_TEXTS, otherKey]);
  random.pick([
    () => put(key, random.pick(ODD_VALUES)),
    () => put(key, random.pick(ODD_VALUES)),
    () => put(key, random.pick(ODD_TEXTS)),
    () => put(key, borrowed),
    () => put(key, otherKey),
    () => put(key, [holder[key]]),
    () => put(otherKey, borrowed),
    () => put(otherKey, random.pick(ODD_VALUES)),
    () => [put(name, holder[key]), remove()],
    remove,
  ])();
  const mutated = JSON.stringify(root);
  // A name that changes everywhere at once stays valid, and so reaches the emitters.
  return /^[A-Z]/.test(key) && random.below(4) === 0
    ? text.replaceAll(`"${key}"`, () => JSON.stringify(name))
    : mutated;
}

/** Changes one element or attribute of XML that has a tag on each line. */
export function mutateXml(text: string, random: Random): string {
  const lines = text.split("\n");
  const at = random.below(lines.length);
  const line = lines[at]!;
  const all = (expression: RegExp, within = text): string[] => within.match(expression) ?? [""];
  const odd = `"${random.pick(ODD_TEXTS).replace(/[^ !#-~]/gu, (character) => `&#${character.codePointAt(0)};`)}"`;
  const [attribute, value] = [random.pick(all(/ \w+="[^"]*"/g, line)), random.pick(all(/"[^"]*"/g, line))];
  const indent = /^ */.exec(line)![0];
  const end = /\/>$|<\//.test(line)
    ? at
    : lines.findIndex((other, index) => index > at && other.startsWith(`${indent}</`));
  const edit = (old: string, fresh: string) => () => void (lines[at] = line.replace(old, () => fresh));
  random.pick([
    edit(value, odd),
    edit(value, random.pick(all(/"[^"]*"/g))),
    edit(value, random.pick(all(/"[^"]*"/g))),
    edit(attribute, ""),
    edit(attribute, attribute + random.pick(all(/ \w+="[^"]*"/g))),
    edit(all(/<\w+/g, line)[0]!, random.pick(all(/<\w+/g))),
    edit(random.pick(all(/\S+/g, line)), random.pick(ODD_TEXTS)),
    () => void lines.splice(at, end - at + 1),
    () => void lines.splice(at + 1, end - at - 1),
    () => void lines.splice(random.below(lines.length), 0, ...lines.slice(at, end + 1)),
    () => void lines.splice(0, lines.length, value === "" ? text : text.replaceAll(value, () => odd)),
  ])();
  return lines.join("\n");
}

/** Changes a few bytes of a file, given as one character each. */
export function mutateBytes(text: string, pieces: readonly string[], random: Random): string {
  const at = random.below(text.length + 1);
  const from = random.below(text.length + 1);
  const [removed, added] = random.pick<[number, string]>([
    [1, String.fromCharCode(random.below(256))],
    [1, random.pick(pieces)],
    [0, random.pick(pieces)],
    [1 + random.below(12), ""],
    [0, text.slice(from, from + random.below(60))],
  ]);
  return text.slice(0, at) + added + text.slice(at + removed);
}
