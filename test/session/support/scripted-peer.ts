import type { Connection } from "venuec/session";
import { frame, show } from "../../support/wire.js";
import { type TestClock } from "venuec/testing";
import { settle } from "./settle.js";

/** Left out of what `take` shows. */
const ROUTINE = /^(8|9|10|49|56|52)=/;

export interface PeerHeader {
  readonly beginString: string;
  /** Such as `49=ME|56=VENUE`. */
  readonly names: string;
}

export function timestamp(now: number, beginString = "FIX.4.4"): string {
  const iso = new Date(now).toISOString();
  return `${iso.slice(0, 10).replaceAll("-", "")}-${iso.slice(11, beginString === "FIX.4.0" ? 19 : 23)}`;
}

/** The other end of a session, which says exactly what a test tells it to. It shares no code with the engine. */
export class ScriptedPeer {
  isClosed = false;
  /** Every message so far, whole, with `|` between the fields. */
  readonly heard: string[] = [];
  readonly connection: Connection;
  readonly #clock: TestClock;
  readonly #header: PeerHeader;
  #taken = 0;

  constructor(connection: Connection, clock: TestClock, header: PeerHeader) {
    this.connection = connection;
    this.#clock = clock;
    this.#header = header;
    connection.attach({
      data: (message) => this.heard.push(show(message)),
      drain() {},
      close: () => (this.isClosed = true),
    });
  }

  /** `35=D|34=2|…`. The names and SendingTime are added unless they are there; `NOW` is the time. */
  write(body: string): void {
    const { beginString, names } = this.#header;
    const [type, ...rest] = body.split("|");
    const lacking = `${names}|52=NOW`.split("|").filter((field) => !body.includes(`|${field.split("=")[0]}=`));
    const text = [type, ...lacking, ...rest].join("|").replaceAll("NOW", timestamp(this.#clock.now(), beginString));
    this.connection.write(frame(text, beginString));
  }

  /** Sends the messages, and gives what has come since the last call. */
  async say(...bodies: string[]): Promise<string[]> {
    for (const body of bodies) this.write(body);
    await settle();
    return this.take();
  }

  /** The messages since the last call, without their routine fields, and with `T` for an OrigSendingTime. */
  take(): string[] {
    const fresh = this.heard.slice(this.#taken);
    this.#taken = this.heard.length;
    return fresh.map((message) =>
      message
        .replace(/\|122=[^|]+/, "|122=T")
        .split("|")
        .filter((field) => field !== "" && !ROUTINE.test(field))
        .join("|"),
    );
  }
}
