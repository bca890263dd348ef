import { once } from "node:events";
import { type Socket, connect } from "node:net";
import { setImmediate as nextTurn, setTimeout as pause } from "node:timers/promises";
import type { Venue } from "venuec/runtime";
import { TestClock } from "venuec/testing";
import { startAcceptor } from "./application.js";
import { type Step, firstMessage, matches, outgoing, parseScript, visible } from "./script.js";

/** On the acceptor's clock, in milliseconds. */
const PATIENCE = 60_000;

interface Line {
  readonly socket: Socket;
  unread: string;
  isClosed: boolean;
}

/**
 * Plays one script over real sockets, and throws at the first step that fails. The acceptor's clock stands still while
 * anything is under way and then jumps to its next timer, so a script neither waits nor depends on the machine's speed.
 */
export async function play(script: string, venue: Venue, peer: string): Promise<void> {
  const clock = new TestClock();
  const listener = await startAcceptor(venue, peer, clock);
  const lines = new Map<string, Line>();
  try {
    for (const step of parseScript(script)) {
      if (step.action === "connect") lines.set(step.connection, await open(listener.port));
      else {
        await perform(step, lines.get(step.connection)!, clock).catch((error: Error) => {
          throw new Error(`line ${step.line}: ${error.message}`);
        });
      }
    }
  } finally {
    for (const { socket } of lines.values()) socket.destroy();
    await Promise.all(listener.sessions.map((session) => session.close()));
    await listener.close();
  }
}

async function open(port: number): Promise<Line> {
  const socket = connect({ host: "127.0.0.1", port, noDelay: true });
  const line: Line = { socket, unread: "", isClosed: false };
  socket.setEncoding("latin1");
  socket.on("data", (text: string) => (line.unread += text));
  socket.on("error", () => {}).on("close", () => (line.isClosed = true));
  await once(socket, "connect");
  return line;
}

async function perform({ action, text }: Step, line: Line, clock: TestClock): Promise<void> {
  if (action === "send") line.socket.write(outgoing(text, clock.now()));
  else if (action === "disconnect") {
    line.socket.destroy();
    await quiet();
  } else {
    const message = await nextMessage(line, clock);
    const isRight = action === "expect" ? message !== undefined && matches(text, message) : message === undefined;
    if (isRight) return;
    const expected = action === "expect" ? visible(text) : "a disconnection";
    throw new Error(
      `expected ${expected}\n    but got ${message === undefined ? "a disconnection" : visible(message)}`,
    );
  }
}

/** `undefined` where the connection closes instead. */
async function nextMessage(line: Line, clock: TestClock): Promise<string | undefined> {
  const deadline = clock.elapsed() + PATIENCE;
  const hasNews = (): boolean => line.isClosed || firstMessage(line.unread) !== undefined;
  while (!hasNews()) {
    await quiet(hasNews);
    if (!hasNews() && !clock.step(deadline)) throw new Error(`nothing happened for ${PATIENCE / 1000} seconds`);
  }
  const message = firstMessage(line.unread);
  if (message === undefined && line.unread !== "") throw new Error(`got the fragment ${visible(line.unread)}`);
  line.unread = line.unread.slice(message?.length);
  return message;
}

/** Both ends are in this process, so a few turns of the event loop carry whatever is on the loopback. */
async function quiet(isOver = (): boolean => false): Promise<void> {
  for (let turn = 0; turn < 30 && !isOver(); turn++) await (turn % 10 === 9 ? pause(5) : nextTurn());
}
