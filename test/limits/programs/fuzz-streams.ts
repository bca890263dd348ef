// Usage: <first seed> <runs>. Prints, for each reader, how many damaged inputs were still valid and what went wrong.
import assert from "node:assert/strict";
import { Framer } from "../../../src/fix/read/framer.js";
import { frame, show } from "../../support/wire.js";
import { mutateBytes } from "./mutations.js";
import { Random } from "../../support/random.js";
import { bytesOf, chunksOf, codec, readLog, strictVenue, venue } from "./readers.js";

const PIECES = [
  ...[
    "|",
    "|",
    "=",
    "0",
    "9",
    "-",
    ".",
    " ",
    "\n",
    "\r\n",
    "\r",
    "\0",
    "\x1a",
    "\xef\xbb\xbf",
    "\xc3\xa9",
    "99999999999",
  ],
  ...["8=FIX.4.4|9=", "|10=000|", "|35=D|", "|453=2|", "|448=A|", "|95=9|96=", "|354=3|355=", "^A", ";", "}"],
];
const HEADER = "49=A|56=B|34=1|52=20260105-09:00:00";
const ORDER =
  "35=D|34=1|11=A1|40=2|44=1.5|38=100|18=5 2|60=20260105-09:00:00.000|453=2|448=ABCD|452=3|448=B|452=1|95=3|96=a|b";
const LAST = show(frame(`35=0|${HEADER}|112=last`));
const MESSAGES = [`35=D|${HEADER}|11=A|453=1|448=P|354=3|355=a|b`, `35=B|${HEADER}|148=x|95=8|96=|10=000|`].map(
  (body) => show(frame(body)),
);
const RECORDS = "H 20260105\nT ACCTB0000150+00A120260301        X Y  1234\r\n#T Rsome text\nZ 100002\n";

type Damage = (text: string, random: Random) => string;

const someDamage: Damage = (text, random) => {
  const once = mutateBytes(text, PIECES, random);
  return random.below(2) === 0 ? once : someDamage(once, random);
};

/** Each says whether the damaged input was still valid, and throws where a promise is broken. */
const trials: Record<string, (random: Random, damaged: Damage) => boolean> = {
  decoder(random, damaged) {
    const options = { from: "client", unknownTags: random.pick(["keep", "reject"] as const) } as const;
    const result = strictVenue.decode(frame(damaged(ORDER, random)), options);
    if (result.ok) assert.deepEqual(strictVenue.decode(result.message.encode(), options), result);
    else assert.notEqual(result.problems.length, 0);
    return result.ok;
  },
  framer(random, damaged) {
    const bytes = bytesOf(damaged(MESSAGES.join(""), random) + "\n".repeat(60) + LAST);
    const cut = (size: number) => {
      const framer = new Framer({ venue });
      const found = [...[...chunksOf(bytes, size)].flatMap((chunk) => framer.push(chunk)), ...framer.end()];
      return found.flatMap((item) => (item.ok ? [show(item.bytes)] : []));
    };
    const whole = cut(bytes.length);
    assert.equal(whole.at(-1), LAST);
    assert.equal(cut(1 + random.below(40)).at(-1), LAST);
    return whole.length === 3;
  },
  "log finder"(random, damaged) {
    const separator = random.pick(["\x01", "|", "^A"]);
    const lines = MESSAGES.map((message) => `09:00:00 in: ${message}\n`).join("");
    const bytes = Buffer.from(`start\n${damaged(lines, random)}\n${LAST}\n`.replaceAll("|", separator), "latin1");
    const read = (size: number) => [...readLog(chunksOf(bytes, size))];
    const whole = read(bytes.length);
    assert.equal(whole.at(-1)?.wire.replaceAll("\x01", "|"), LAST);
    assert.deepEqual(
      read(8 + random.below(40)).map(({ shown }) => shown),
      whole.map(({ shown }) => shown),
    );
    return whole[0]!.problems.length === 0;
  },
  "record reader"(random, damaged) {
    const bytes = Buffer.from(damaged(RECORDS, random), "latin1");
    const whole = codec.readAll(bytes);
    const reader = codec.createReader();
    const split = [
      ...[...chunksOf(bytes, 1 + random.below(40))].flatMap((chunk) => reader.push(chunk)),
      ...reader.end(),
    ];
    assert.equal(JSON.stringify(split), JSON.stringify(whole));
    const isValid = whole.every(({ ok }) => ok);
    if (isValid) assert.deepEqual(Buffer.from(codec.writeAll(whole)), bytes);
    return isValid;
  },
};

const [first, runs] = process.argv.slice(2).map(Number) as [number, number];
for (const [reader, trial] of Object.entries(trials)) {
  const outcome = {
    reader,
    originalIsValid: trial(new Random(0), (text) => text),
    valid: 0,
    invalid: 0,
    faults: [] as string[],
  };
  for (let seed = first; seed < first + runs && outcome.faults.length < 5; seed++) {
    try {
      outcome[trial(new Random(seed), someDamage) ? "valid" : "invalid"]++;
    } catch (error) {
      outcome.faults.push(`Seed ${seed}: ${(error as Error).stack!.slice(0, 900)}`);
    }
  }
  console.log(JSON.stringify(outcome));
}
