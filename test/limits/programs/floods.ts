// Usage: <flood>... Prints what each gave: "ok" or a problem's reason, with how often.
import { Framer } from "../../../src/fix/read/framer.js";
import { frame, show } from "../../support/wire.js";
import { bytesOf, chunksOf, codec, readLog, venue } from "./readers.js";

const MEGABYTE = 1024 * 1024;
const HEADER = "49=A|56=B|34=1|52=20260105-09:00:00";
const HEARTBEAT = show(frame(`35=0|${HEADER}`));

type Outcomes = Iterable<{ readonly problems?: readonly { readonly reason: string }[] } | { readonly ok: true }>;

const order = (fields: string): Uint8Array => frame(`35=D|${HEADER}|11=A|${fields}`);
const decoded = (fields: string, unknownTags?: "keep"): Outcomes => [venue.decode(order(fields), { unknownTags })];
const numbered = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => text(index)).join("");

/** `start`, then `unit` over and over for so many megabytes, then `end`. Only one chunk ever exists. */
function* stream(start: string, unit: string, megabytes: number, end: string): Generator<Uint8Array> {
  yield bytesOf(start);
  const chunk = bytesOf(unit.repeat(Math.floor(MEGABYTE / 16 / unit.length)));
  for (let count = 0; count < megabytes * 16; count++) yield chunk;
  yield bytesOf(end);
}

function* framed(chunks: Iterable<Uint8Array>): Outcomes {
  const framer = new Framer({ venue });
  const outcomes = (found: ReturnType<Framer["end"]>) =>
    found.map((item) => (item.ok ? item : { problems: [item.problem] }));
  for (const chunk of chunks) yield* outcomes(framer.push(chunk));
  yield* outcomes(framer.end());
}

function* records(chunks: Iterable<Uint8Array>): Outcomes {
  const reader = codec.createReader();
  for (const chunk of chunks) yield* reader.push(chunk);
  yield* reader.end();
}

const floods: Record<string, () => Outcomes> = {
  "a group count of a billion": () => decoded("453=999999999|448=A"),
  "a data length of a billion": () => decoded("354=999999999|355=A"),
  "200,000 entries": () => decoded(`453=200000|${"448=A|".repeat(200_000)}`),
  "200,000 entries without a count": () => decoded("448=A|".repeat(200_000)),
  "200,000 repeats of a field": () => decoded("58=A|".repeat(200_000)),
  "200,000 unknown tags": () => decoded(numbered(200_000, (index) => `${100_000 + index}=A|`)),
  "200,000 unknown tags that are kept": () =>
    decoded(
      numbered(200_000, (index) => `${100_000 + index}=A|`),
      "keep",
    ),
  "a price of 4 million digits": () => decoded(`44=0.${"0".repeat(4e6)}1`),
  "a message just under 16 MB": () => decoded(`58=${"x".repeat(16 * MEGABYTE - 100)}`),
  "a message over 16 MB": () => decoded(`58=${"x".repeat(16 * MEGABYTE)}`),

  "a BodyLength of 20 digits": () => framed(stream(`8=FIX.4.4|9=${"9".repeat(20)}|`, "x", 20, HEARTBEAT)),
  "a message of 4 MB in pieces of 16 bytes": () => framed(chunksOf(order(`58=${"x".repeat(4 * MEGABYTE)}`), 16)),
  "openings that each promise 1 MB": () => framed(stream("", "8=FIX.4.4|9=1000000|", 2, "")),

  "a log of 128 MB without a line end": () => readLog(stream("", "x", 128, ` ${HEARTBEAT}`)),
  "a logged value of 8 MB": () => readLog(chunksOf(order(`58=${"x".repeat(8 * MEGABYTE)}`), 4096)),
  "a logged message that goes on for 128 MB": () =>
    readLog(stream("8=FIX.4.4|9=5|35=0|58=", "x", 128, `\n${HEARTBEAT}`)),
  "a logged message with 50,000 strays": () => readLog([order(`554=p|${numbered(50_000, (index) => `s${index}|`)}`)]),
  "logged messages that each promise 9 MB": () =>
    readLog(stream("", `8=FIX.4.4|9=9000000|35=0|58=${"x".repeat(227)}\n`, 1, "")),

  "a record line of 128 MB": () => records(stream("H 20260105\n", "x", 128, "\n#T Rtext\n")),
  "16 MB of blank lines": () => records(stream("H 20260105\n", `${" ".repeat(15)}\n`, 16, "#T Rtext\n")),
  "128 MB of records": () => records(stream("H 20260105\n", `#T R${"x".repeat(1019)}\n`, 128, "")),
};

for (const name of process.argv.slice(2)) {
  const counts: Record<string, number> = {};
  for (const outcome of floods[name]!()) {
    const reason = ("problems" in outcome ? outcome.problems?.[0]?.reason : undefined) ?? "ok";
    counts[reason] = (counts[reason] ?? 0) + 1;
  }
  console.log(JSON.stringify([name, counts]));
}
