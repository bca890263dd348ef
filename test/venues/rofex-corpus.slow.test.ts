import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { loadDictionary } from "../../generator/index.js";
import type { Field, FixDictionary, Layout } from "../../generator/model/fix/fix-model.js";
import { corpus, lacksCorpus } from "../support/environment.js";

/** Each tag whose name or type differs in the exchange's file, and why. */
const fieldDifferences = {
  "371 RefTagID Int, theirs RefTagID String": "Their slip: the specification and the standard both say Int.",
};

/** The exchange's file leaves these out: ClientID, which FIX 5.0 dropped, and nine tags of the session layer. */
const undefinedTags = [7, 16, 36, 98, 108, 109, 112, 123, 373, 1137];

/** Each tag that the specification has in a message and the exchange's file does not, and why. */
const placeDifferences = {
  "q 453/109": "Their later version has the standard's Parties, which holds no ClientID.",
  "W 268/1231": "Only the specification's change log puts MinLotSize here; their later version follows the table.",
};

async function load(source: string): Promise<FixDictionary> {
  const { dictionary } = await loadDictionary(source);
  if (dictionary?.protocol !== "fix") throw new Error(`${source} did not load as a FIX dictionary.`);
  return dictionary;
}

/** Every member, with the counts of the groups around it: `453/448`. */
function places(layout: Layout, prefix = ""): { place: string; field: Field }[] {
  return layout.members.flatMap(({ field, group }) => [
    { place: `${prefix}${field.tag}`, field },
    ...(group ? places(group, `${prefix}${field.tag}/`) : []),
  ]);
}

function placesByType(dictionary: FixDictionary): Set<string> {
  // The exchange's file has no header and no session messages; loading it fills them in from our own base.
  const found = dictionary.messages
    .filter(({ msgType }) => !/^[0-5A]$/.test(msgType))
    .flatMap((message) => places(message, `${message.msgType} `))
    .filter(({ field }) => !dictionary.headers.client.members.some((member) => member.field.tag === field.tag));
  return new Set(found.map(({ place }) => place));
}

const signature = (field: Field | undefined) => field && `${field.name} ${field.type}`;

describe.skipIf(lacksCorpus())("rofex beside the exchange's own QuickFIX dictionary", () => {
  let ours: FixDictionary;
  let theirs: FixDictionary;
  let used: Field[];
  let theirTags: Set<number>;
  beforeAll(async () => {
    const file = join(corpus, "venues/rofex-FIX50SP2.xml");
    ours = await load("rofex");
    theirs = await load(file);
    used = [ours.headers.client, ours.headers.venue, ...ours.messages].flatMap((layout) =>
      places(layout).map(({ field }) => field),
    );
    theirTags = new Set(
      [...readFileSync(file, "latin1").matchAll(/\bnumber=["'](\d+)/g)].map(([, tag]) => Number(tag)),
    );
  }, 120_000);

  it("finds each tag defined there, but for those explained", () => {
    expect(new Set(used.map(({ tag }) => tag).filter((tag) => !theirTags.has(tag)))).toEqual(new Set(undefinedTags));
  });

  it("gives each tag the same name and type, but for those explained", () => {
    const differences = used
      .filter((field) => theirTags.has(field.tag) && signature(field) !== signature(theirs.fields.get(field.tag)))
      .map((field) => `${field.tag} ${signature(field)}, theirs ${signature(theirs.fields.get(field.tag))}`);
    expect(new Set(differences)).toEqual(new Set(Object.keys(fieldDifferences)));
  });

  it("has each tag in the same message and group, but for those explained", () => {
    const known = placesByType(theirs);
    const differences = [...placesByType(ours)].filter((place) => !known.has(place));
    expect(new Set(differences)).toEqual(new Set(Object.keys(placeDifferences)));
  });

  it.each([
    [269, "MDEntryType Char", "typed as Int in the snapshot"],
    [530, "MassCancelRequestType Char", "typed as Price in the mass cancel report"],
    [584, "MassStatusReqID String", "typed as Int in the status reports"],
    [11, "ClOrdID String", "named CIOrdID in the mass cancel messages"],
    [912, "LastRptRequested Boolean", "named LastRpRequested"],
    [1148, "LowLimitPrice Price", "named LowPriceLimit in the change log"],
    [1149, "HighLimitPrice Price", "named HighPriceLimit in the change log"],
  ])("agrees that %i is %s, though %s", (tag, mended) => {
    expect([signature(ours.fields.get(tag)), signature(theirs.fields.get(tag))]).toEqual([mended, mended]);
  });

  it("agrees that an order names its instrument without NoRelatedSym", () => {
    for (const known of [placesByType(ours), placesByType(theirs)]) {
      expect([known.has("D 55"), known.has("D 146")]).toEqual([true, false]);
    }
  });
});
