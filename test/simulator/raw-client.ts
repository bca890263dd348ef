import { expect, onTestFinished } from "vitest";
import { type SimulateOptions, simulate } from "venuec/generator";
import type { Connection } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { LogDecoder } from "../../generator/tools/logs/log-decoder.js";
import { LogReader } from "../../generator/tools/logs/log-reader.js";
import { OrderLog } from "../../generator/tools/orders/order-log.js";
import { compiledOnce } from "../../generator/tools/simulator/fix/stage.js";
import { frame } from "../support/wire.js";
import { dictionaryOf, framesOf, tagsOf } from "./rehearsal.js";

export type Tags = Record<number, string | undefined>;

const TRIPLECHECK = { header: "49=ME|56=SSYS|115=FIRM1", logon: "98=0|108=30", names: "55=XYZ|54=1" };
const POLARIS_TERMS = "18=n 1|21=1|40=2|54=1|55=XYZ|59=7|60=NOW|100=XNYS|386=1|336=2|528=A|7928=T|9115=MPID";
const POLARIS_ROUTE = "57=NYSEFB|115=FIRM1|128=BROKER";

/** From each specification's tables: the header, the Logon, and a valid order, replace and cancel but for their ids. */
export const VENUES: Record<string, { header: string; logon: string; [msgType: string]: string }> = {
  a2x: {
    header: "49=ME|56=A2X",
    logon: "98=0|108=30",
    D: "38=100|40=2|44=10|54=1|55=XYZ|60=NOW",
    G: "38=100|40=2|44=10|54=1|55=XYZ|60=NOW",
    F: "54=1|55=XYZ|60=NOW",
  },
  "asx-trade24": {
    header: "49=ME|5006=1|50=DESK1",
    logon: "95=28|96=TraderID=ABC001\x01Password=abc",
    D: "1=ACCT1C|100=SFE|55=APH6|54=1|38=100|40=1|44=10|81=N|18=R|5030=N|58=note",
    G: "55=APH6|54=1|38=100",
    F: "125=F",
  },
  "binance-spot": {
    header: "49=ME|56=SPOT",
    logon: "95=4|96=c2ln|98=0|108=30|141=Y|553=KEY|25035=2",
    D: "38=100|40=2|44=10|54=1|55=XYZ|59=1",
    XAK: "55=XYZ",
    XCN: "38=5|40=2|44=4|54=1|55=XYZ|59=1",
    F: "55=XYZ",
  },
  ebroker: {
    header: "49=ME|56=EB",
    logon: "98=0|108=30",
    D: "21=1|55=XYZ|54=1|60=NOW|38=100|40=2|44=10",
    G: "21=1|55=XYZ|54=1|60=NOW|38=100|40=2|44=10",
    F: "55=XYZ|54=1|60=NOW",
  },
  polaris: {
    header: "49=ME|56=POLARIS",
    logon: "98=0|108=30",
    D: `${POLARIS_ROUTE}|38=100|44=10|${POLARIS_TERMS}`,
    G: `${POLARIS_ROUTE}|38=100|44=10|${POLARIS_TERMS}`,
    F: "54=1|55=XYZ|60=NOW",
  },
  rofex: {
    header: "49=ME|56=ROFX",
    logon: "98=0|108=30|1137=9",
    D: "115=FIRM1|1=ACCT|38=100|40=2|44=10|54=1|18=Z|55=XYZ|207=ROFX",
    G: "115=FIRM1|38=100|40=2|60=NOW|54=1|55=XYZ|207=ROFX",
    F: "115=FIRM1|54=1|55=XYZ|207=ROFX",
  },
  "triplecheck-equities": {
    ...TRIPLECHECK,
    D: "1=ACCT|55=XYZ|54=1|38=100|40=2|44=10|100=XOFF",
    G: `${TRIPLECHECK.names}|38=100`,
    F: TRIPLECHECK.names,
  },
  "triplecheck-options": {
    ...TRIPLECHECK,
    D: "1=ACCT|55=XYZ|77=O|200=202603|201=0|202=100|205=20|167=OPT|54=1|38=100|40=2|44=10|100=XOFF",
    G: "38=100",
    F: TRIPLECHECK.names,
  },
  standard: {
    header: "49=ME|56=VENUE",
    logon: "98=0|108=30",
    D: "21=1|55=XYZ|54=1|60=NOW|38=100|40=2|44=10",
    G: "21=1|55=XYZ|54=1|60=NOW|38=100|40=2|44=10",
    F: "55=XYZ|54=1|60=NOW|38=100",
  },
};

const HEADER_TAGS = /^(43|50|57|97|115|116|122|128)=/;

/** What `trace` makes of some messages. */
export async function traceOf(id: string, frames: readonly string[]): Promise<OrderLog> {
  const reader = new LogReader(new LogDecoder((await compiledOnce(dictionaryOf(id))).venue));
  const log = new OrderLog();
  for (const entry of [...reader.push(Buffer.from(`${frames.join("\n")}\n`, "latin1")), ...reader.end()])
    log.take(entry);
  return log;
}

/** A client that writes its messages by hand, with no code of venuec but the transport. */
export class RawClient {
  /** Both directions, in order. */
  readonly frames: string[] = [];
  readonly #id: string;
  readonly #transport: MemoryTransport;
  readonly #clock: TestClock;
  readonly #port: number;
  readonly #fromVenue = new Set<number>();
  #connection: Connection | undefined;
  #unread: Tags[] = [];
  #seqNum = 0;

  constructor(id: string, clock: TestClock, transport: MemoryTransport, port: number) {
    [this.#id, this.#clock, this.#transport, this.#port] = [id, clock, transport, port];
  }

  get #venue() {
    return VENUES[this.#id] ?? VENUES["standard"]!;
  }

  async logOn(fields = ""): Promise<Tags[]> {
    const { newSession, resetOnLogon } = dictionaryOf(this.#id).policy;
    if (newSession === "each-connection" || resetOnLogon === "required") this.#seqNum = 0;
    this.#connection = await this.#transport.dial({ port: this.#port });
    this.#connection.attach({
      data: (chunk) => {
        for (const text of framesOf([Buffer.from(chunk).toString("latin1")])) {
          this.#fromVenue.add(this.frames.push(text));
          this.#unread.push(tagsOf(text));
        }
      },
      drain() {},
      close() {},
    });
    return this.send(`A|${this.#venue.logon}|${fields}`);
  }

  async drop(): Promise<void> {
    this.#connection!.destroy();
    await this.#clock.settle();
  }

  /** `D|11=A|38=5` is the venue's usual order with those fields changed, and `44=` takes one out. Gives the answers. */
  send(message: string): Promise<Tags[]> {
    const [type = "", ...given] = message.split("|").filter(Boolean);
    const tagOf = (field: string) => field.split("=")[0];
    const usual = this.#venue[type]?.split("|") ?? [];
    const changed = usual.map((field) => given.find((other) => tagOf(other) === tagOf(field)) ?? field);
    const fields = [...changed, ...given.filter((field) => !changed.includes(field))].filter(
      (field) => !field.endsWith("="),
    );
    const now = new Date(this.#clock.now()).toISOString().replace(/-/g, "").replace("T", "-").slice(0, 17);
    const [header, body] = [true, false].map((isHeader) =>
      fields.filter((field) => HEADER_TAGS.test(field) === isHeader),
    );
    const text = [`35=${type}`, this.#venue.header, `34=${++this.#seqNum}`, "52=NOW", ...header!, ...body!].join("|");
    const bytes = frame(text.replaceAll("NOW", now), dictionaryOf(this.#id).beginString);
    this.frames.push(Buffer.from(bytes).toString("latin1"));
    this.#connection!.write(bytes);
    return this.read();
  }

  /** What has come since the last look, heartbeats aside. */
  async read(): Promise<Tags[]> {
    await this.#clock.settle();
    return this.#unread.splice(0).filter((tags) => !/^[01]$/.test(tags[35]!));
  }

  /** Lets time pass, with a heartbeat each second that the venue may ask for. */
  async wait(seconds: number): Promise<Tags[]> {
    const answers: Tags[] = [];
    for (let left = seconds; left > 0; left -= 5) {
      await this.#clock.advance(1000 * Math.min(left, 5));
      answers.push(...(await this.send("0")));
    }
    return answers;
  }

  /** The problems that `trace` finds in the venue's messages. */
  async venueProblems() {
    const { problems } = await traceOf(this.#id, this.frames);
    return problems
      .filter(({ line }) => this.#fromVenue.has(line))
      .map(({ line, message }) => `${message}: ${this.frames[line - 1]}`);
  }
}

/** A simulator whose orders rest, with a raw client logged on. At the end, `trace` must find no fault of the venue's. */
export async function rawClient(id: string, options: SimulateOptions & { logon?: string; start?: string } = {}) {
  const { logon, start, ...given } = options;
  const clock = new TestClock(start);
  const transport = new MemoryTransport(clock);
  const errors: Error[] = [];
  const onError = (error: Error) => errors.push(error);
  const simulator = await simulate(dictionaryOf(id), { fillSeconds: Infinity, ...given, clock, transport, onError });
  const client = new RawClient(id, clock, transport, simulator.port);
  onTestFinished(async () => {
    transport.cut();
    await clock.advanceUntil(simulator.close());
    expect([...errors, ...(await client.venueProblems())]).toEqual([]);
    expect(clock.pendingTimers).toBe(0);
  });
  expect(await client.logOn(logon)).toMatchObject([{ 35: "A" }]);
  return { client, simulator, clock, transport };
}
