import { execFileSync } from "node:child_process";
import { createPrivateKey } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as orderEntry from "venuec/venues/binance-spot";
import * as marketData from "venuec/venues/binance-spot-market-data";
import { describe, expect, it } from "vitest";
import { signedLogon } from "../../examples/binance-logon.js";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { loadFix } from "../support/compile.js";
import { corpus, lacksCorpus, root } from "../support/environment.js";
import { frame, problemsOf } from "../support/wire.js";

/** Why our dictionary differs from the exchange's own XML: by kind of change, and by tag or else MsgType. */
const DIFFERENCES: [kind: string, subjects: string, why: string][] = [
  ["setting-changed", "dictionary session", "XML has no encoding and no session policy."],
  ["note-added", "dictionary session", "XML has no prose."],
  ["message-removed", "3 B XAK XAR XCN XLQ XLR", "XML does not say who sends a message. The document does."],
  [
    "renamed",
    "A 18 373 530 531 1109",
    "Values have the standard's names, and the exchange's Logon is a class of its own.",
  ],
  ["field-removed", "43 122", "Every XML header is given these. The exchange resends nothing."],
  ["field-removed", "96 141 553 9406 25035 25036 25037", "XML has one Logon for both sides."],
  ["field-removed", "25045 25050 25051", "They are only for SBE."],
  ["field-removed", "58 103 25016", "On a ListStatus the XML has them with each order, and the document once."],
  ["field-added", "58 103 25016", "The same."],
  ["presence-changed", "96 98 141 553 25035 25037", "The document requires them on one side's Logon."],
  ["presence-changed", "38 1385 25012 25013", "The XML requires them, and the document's tables do not."],
  ["position-changed", "E N", "The fields of an entry are in the order of the document and its examples."],
  ["default-changed", "25036", "XML has no defaults."],
  ["values-removed", "56 141", "The document gives a client one value."],
  ["values-removed", "103 532 1385 1386", "XML is read with the standard's reserved ranges. The document has none."],
  ["values-added", "373", "Only the document has reason 12."],
  ["values-added", "25021 25056", "Only the XML lists values. The document takes any."],
  [
    "type-changed",
    "17 37 66 1003 25029 25056",
    "Integers in the XML. They are kept as text, and all but the two order ids are text in the document.",
  ],
  ["type-changed", "70 7940 25024 25027", "The document's integers have 64 bits."],
  ["type-changed", "18 45 137 139 836 1094", "The standard's types, which read the same values."],
  [
    "limits-changed",
    "11 34 37 41 49 52 56 60 73 96 108 553 847 6136 25000 25012 25014 25015 25018 25022 25023 25034",
    "XML has no lengths, characters, bounds or precisions.",
  ],
  [
    "rule-added",
    "8 D F 11 17 18 31 38 41 44 54 55 59 73 111 152 835 836 847 XAK XAR XCN 1003 1057 1100 1101 1102 1107 1109 1385 7940 25009 25022 25024 25025 25026 25027 25028 25029 25031 25032",
    "XML has no conditions, and no rules that span messages.",
  ],
];

describe.skipIf(lacksCorpus())("Binance Spot", () => {
  const document = () => readFileSync(join(corpus, "documents/binance-spot.md"), "utf8");

  it("differs from the exchange's XML only for known reasons", () => {
    const [theirs, ours] = [join(corpus, "venues/binance-spot-oe.xml"), "binance-spot"].map(
      (id) => loadFix(id).dictionary,
    );
    const found = diffDictionaries(theirs!, ours!).map(({ kind, tag, type, part }) => `${kind} ${tag ?? type ?? part}`);
    const explained = DIFFERENCES.flatMap(([kind, subjects]) => subjects.split(" ").map((each) => `${kind} ${each}`));
    expect([...new Set(found)].sort()).toEqual(explained.sort());
  });

  it("takes every example of the document", () => {
    const examples = [...document().matchAll(/^8=FIX\.4\.4\|9=\d+\|(35=(\w+)\|.*)\|10=\d+\|/gm)];
    expect(examples.length).toBeGreaterThan(25);
    for (const [, fields, type] of examples) {
      const { decode } = /^[xyVWXY]$/.test(type!) ? marketData : orderEntry;
      const from = fields!.includes("|49=SPOT|") ? "venue" : "client";
      expect.soft(problemsOf(decode(frame(fields!), { from })), fields).toEqual([]);
    }
  });

  it("signs a Logon as the document's worked example does", () => {
    const key = createPrivateKey(/-----BEGIN PRIVATE KEY-----.*?-----END PRIVATE KEY-----/s.exec(document())![0]);
    const [, sender, sendingTime, signature] = /\|35=A\|34=1\|49=(EXAMPLE)\|52=([^|]+)\|.*\|96=([^|]+)/.exec(
      document(),
    )!;
    const session = { beginString: "FIX.4.4", senderCompId: sender!, targetCompId: "SPOT", qualifier: "" };
    const { rawData } = signedLogon("key", key)({ session, seqNum: 1, sendingTime: sendingTime!, now: 0 });
    expect(String(rawData)).toBe(signature);
  });
});

it("runs the example, which makes its own key", () => {
  const output = execFileSync(process.execPath, [join(root, "dist/examples/binance-logon.js")], { encoding: "utf8" });
  expect(output).toBe("The signature holds.\nThe session is ready.\n");
});
