// The decoder's page.
import { countOf } from "../../../../src/text/wording.js";
import type { RecordCodec, Sender, Venue } from "../../../../src/runtime.js";
import * as runtime from "../../../../src/runtime.js";
import { codecPath } from "../paths.js";
import type { CodecScript } from "../script-data.js";
import { byId, delivered, element } from "./dom.js";
import type { Findings } from "./findings.js";
import { findMessages } from "./fix-findings.js";
import { findRecords } from "./record-findings.js";

interface Codec {
  readonly example: string;
  readonly find: (text: string, from: Sender | undefined) => Findings;
}

const MOST_CHARACTERS = 4_000_000;
const MOST_SHOWN = 100;
const NOTHING_FOUND = {
  message: "No FIX message was found. One starts with 8=FIX or has tag 35, with SOH, |, ^A or ; between its fields.",
  record: "No record was found.",
};

const dictionary = byId<HTMLSelectElement>("dictionary");
const sender = byId<HTMLSelectElement>("sender");
const input = byId<HTMLTextAreaElement>("input");
const onlyProblems = byId<HTMLInputElement>("only-problems");
const codecs = new Map<string, Codec>();

async function codecOf(id: string): Promise<Codec> {
  const { notes, run } = await delivered<CodecScript>(codecPath(id));
  if (!codecs.has(id)) {
    const module = { exports: {} as { venue: Venue; codec: RecordCodec } };
    run(module, () => runtime);
    const find: Codec["find"] = (text, from) =>
      notes.protocol === "fix"
        ? findMessages(module.exports.venue, notes.fields, text, from)
        : findRecords(module.exports.codec, notes.enums, text, from);
    codecs.set(id, { example: notes.example, find });
  }
  return codecs.get(id)!;
}

function show(summary: string, ...cards: HTMLElement[]): void {
  byId("summary").textContent = summary;
  byId("output").replaceChildren(...cards);
}

function showFindings({ noun, found, remarks }: Findings): void {
  const faulty = found.filter(({ problemCount }) => problemCount > 0);
  const wanted = onlyProblems.checked ? faulty : found;
  const verdict = `${countOf(found.length, noun)}, ${faulty.length === 0 ? "no problems" : `${faulty.length} with problems`}.`;
  const cut = wanted.length > MOST_SHOWN ? ` The first ${MOST_SHOWN} are shown.` : "";
  const notices = remarks
    .slice(0, MOST_SHOWN)
    .map((text) => element("p", { class: "caution erratum" }, element("b", {}, "As a whole file"), ` ${text}`));
  show(
    found.length === 0 ? NOTHING_FOUND[noun] : verdict + cut,
    ...notices,
    ...wanted.slice(0, MOST_SHOWN).map(({ draw }) => draw()),
  );
}

/** Decodes the input, or else the dictionary's example. */
async function decode(what: "input" | "example"): Promise<void> {
  const id = dictionary.value;
  try {
    const { find, example } = await codecOf(id);
    // Another dictionary was chosen while this one loaded.
    if (id !== dictionary.value) return;
    if (what === "example") input.value = example;
    const text = input.value;
    if (text.length > MOST_CHARACTERS)
      show(
        `That is over ${MOST_CHARACTERS.toLocaleString("en-US")} characters. "venuec decode" reads files of any size.`,
      );
    else if (text.trim() === "") show("");
    else showFindings(find(text, (sender.value || undefined) as Sender | undefined));
  } catch (error) {
    show((error as Error).message);
  }
}

/** A link may choose the dictionary and bring an example. What is pasted never goes into the address. */
function followLink(): void {
  const given = new URLSearchParams(location.hash.slice(1));
  const choose = (select: HTMLSelectElement, wanted: string | null): void => {
    if ([...select.options].some(({ value }) => value === wanted)) select.value = wanted!;
  };
  choose(dictionary, given.get("venue"));
  choose(sender, given.get("from"));
  input.value = given.get("text") ?? input.value;
  void decode("input");
}

for (const control of [dictionary, sender, input, onlyProblems])
  control.addEventListener("input", () => void decode("input"));
byId("use-example").addEventListener("click", () => {
  sender.value = "";
  void decode("example");
});
addEventListener("hashchange", followLink);
followLink();
