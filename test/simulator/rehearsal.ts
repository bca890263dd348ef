import { onTestFinished, expect } from "vitest";
import { type SimulateOptions, simulate } from "venuec/generator";
import { type Session, connect, listen } from "venuec/session";
import { MemoryTransport, TestClock } from "venuec/testing";
import { sampleValues, senderOf } from "../../generator/analysis/samples/index.js";
import { compiledOnce } from "../../generator/tools/simulator/fix/stage.js";
import { loadFix } from "../support/compile.js";
import { Wiretap } from "./wiretap.js";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- these classes exist only at run time
export type Untyped = any;

const dictionaries = new Map<string, ReturnType<typeof loadFix>["dictionary"]>();

export function dictionaryOf(idOrPath: string) {
  if (!dictionaries.has(idOrPath)) dictionaries.set(idOrPath, loadFix(idOrPath).dictionary);
  return dictionaries.get(idOrPath)!;
}

/** Moves the clock on until the check passes, for at most ten of its seconds. */
export async function untilOn<T>(clock: TestClock, check: () => T): Promise<T> {
  for (const end = clock.elapsed() + 10_000; ;) {
    await clock.settle();
    try {
      return check();
    } catch (error) {
      if (!clock.step(end)) throw error;
    }
  }
}

export function framesOf(streams: readonly string[]): string[] {
  // eslint-disable-next-line no-control-regex -- FIX's delimiter
  return streams.flatMap((stream) => stream.match(/8=FIX[^]*?\x0110=\d{3}\x01/g) ?? []);
}

/** The first value of each tag. */
export function tagsOf(frame: string): Record<number, string> {
  const pairs = frame.split("\x01").map((field) => field.split(/=(.*)/s, 2));
  return Object.fromEntries(pairs.slice(0, -1).reverse());
}

/** A simulator and a client that has logged on to it in memory. Both stop when the test ends. */
export async function rehearse(idOrPath: string, options: SimulateOptions = {}) {
  const dictionary = dictionaryOf(idOrPath);
  const module: Untyped = await compiledOnce(dictionary);
  const clock = new TestClock();
  const transport = new MemoryTransport(clock);
  const tap = new Wiretap(transport);
  const until = <T>(check: () => T) => untilOn(clock, check);
  const errors: Error[] = [];
  const inbox: Untyped[] = [];
  const layoutNamed = (kind: string) => dictionary.messages.find(({ name }) => name === kind)!;
  const logonLayout = dictionary.messages.find((m) => m.msgType === "A" && senderOf(m, "client") === "client")!;
  const { header, body: logon } = sampleValues(dictionary, logonLayout, { from: "client" }) as Untyped;
  const shared = {
    header,
    logon,
    clock,
    transport: tap,
    quiet: ["unconfirmed", "rejected", "lost"] as const,
    logoutTimeoutSeconds: 1,
  };
  const simulating = { clock, transport, onError: (error: Error) => errors.push(error), ...options };

  let simulator, session: Session;
  if (dictionary.policy.opens === "venue") {
    const listener = await listen(module.venue, {
      ...shared,
      as: "client",
      port: 0,
      authenticate: () => true,
      onSession() {},
    });
    onTestFinished(() => clock.advanceUntil(listener.close()));
    simulator = await simulate(dictionary, { ...simulating, port: listener.port });
    await until(() => expect(listener.sessions).toHaveLength(1));
    session = listener.sessions[0]!;
  } else {
    simulator = await simulate(dictionary, simulating);
    const { senderCompId, targetCompId } = header;
    const address = { host: simulator.host, port: simulator.port, reconnect: { delaySeconds: 0.02 } };
    session = await connect(module.venue, { ...shared, ...address, senderCompId, targetCompId });
  }
  onTestFinished(async () => {
    await session.close();
    await clock.advanceUntil(simulator.close());
    expect(errors).toEqual([]);
  });
  session.onMessage((message) => inbox.push(message));
  session.onInvalid((message) => inbox.push(message));
  await until(() => expect([session.state, simulator.sessions.length]).toEqual(["ready", 1]));

  /** Sends a sample of the client's message, with these values where it allows them. */
  function send(kind: string, given: object = {}, fullness: "minimal" | "full" = "minimal") {
    const { body } = sampleValues(dictionary, layoutNamed(kind), {
      now: new Date(clock.now()),
      from: "client",
      given: { ...given, ...header },
      fullness,
    });
    return session.send(new module[kind](body) as never);
  }

  let seen = 0;
  /** The venue's next application messages, by tag as they were on the wire. */
  async function next(count: number) {
    const answers = () =>
      framesOf(tap.received)
        .map(tagsOf)
        .filter((tags) => !/^[0-245A]$/.test(tags[35]!));
    await until(() => expect(answers().length).toBeGreaterThanOrEqual(seen + count));
    return answers().slice(seen, (seen += count));
  }

  return { dictionary, module, simulator, session, tap, inbox, errors, header, clock, until, send, next };
}
