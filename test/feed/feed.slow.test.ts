import { once } from "node:events";
import net from "node:net";
import { describe, expect, it, onTestFinished } from "vitest";
import { loadDictionary } from "venuec/generator";
import {
  type ConnectFeedOptions,
  type Feed,
  type FeedEvent,
  type ListenFeedOptions,
  connectFeed,
  listenFeed,
} from "venuec/session";
import { TestClock } from "venuec/testing";
import { Debug, TradeCancel, codec } from "venuec/venues/equiduct-itchmd";
import { writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";
import { startRelay } from "../support/relay.js";
import { until } from "../support/until.js";

const newFolder = scratchFolders();
const host = "127.0.0.1";
const user = { host, username: "ME", password: "secret", reconnect: { delaySeconds: 0.001 } };

const broken = (id: number | string) => new TradeCancel({ timestamp: 28_800_000, executionId: String(id) });
const brokenLine = (id: number | string) => `S28800000B${String(id).padEnd(12)}\n`;
const login = (session: string, sequence: number, password = "secret") =>
  `LME    ${password.padEnd(10)}${session.padEnd(10)}${String(sequence).padStart(10)}\n`;
const accepted = (sequence: number, session = "DAY1") => `A${session.padEnd(10)}${String(sequence).padStart(10)}\n`;

/** One end of a connection, as plain text. */
function plain(socket: net.Socket) {
  const end = {
    text: "",
    isClosed: false,
    write: (text: string) => socket.write(text),
    cut: (text = "") => socket.end(text),
  };
  socket
    .on("data", (chunk) => (end.text += chunk))
    .on("close", () => (end.isClosed = true))
    .on("error", () => {});
  onTestFinished(() => void socket.destroy());
  return end;
}

async function scriptedVenue() {
  const ends: ReturnType<typeof plain>[] = [];
  const server = net.createServer((socket) => ends.push(plain(socket)));
  await once(server.listen(0, host), "listening");
  onTestFinished(() => void server.close());
  const caller = async (index: number) => {
    await until("a login comes", () => ends[index]?.text.endsWith("\n"));
    return ends[index]!;
  };
  return { port: (server.address() as net.AddressInfo).port, caller, ends };
}

/** A client whose first login gets this answer. */
async function subscribed(answer: string, options: Partial<ConnectFeedOptions> = {}) {
  const venue = await scriptedVenue();
  const events: FeedEvent[] = [];
  const onEvent = (event: FeedEvent) => events.push(event);
  const connecting = connectFeed(codec, { ...user, port: venue.port, onEvent, ...options } as ConnectFeedOptions);
  const first = await venue.caller(0);
  first.write(answer);
  const feed = await connecting;
  onTestFinished(() => feed.logout());
  return { venue, first, feed, events };
}

async function take(feed: Feed, count: number) {
  const taken: string[] = [];
  for await (const item of feed) {
    taken.push(`${item.sequence}:${item.ok ? (item.message as TradeCancel).executionId : item.problems[0]!.reason}`);
    if (taken.length === count) break;
  }
  return taken;
}

async function served(count: number, options: Partial<ListenFeedOptions> = {}) {
  const authenticate = ({ password }: { password: string }) => password === "secret";
  const server = await listenFeed(codec, { port: 0, sessionId: "DAY1", authenticate, ...options });
  onTestFinished(() => server.close());
  for (let id = 1; id <= count; id++) server.publish(broken(id));
  const call = (text: string) => {
    const end = plain(net.connect(server.port, host));
    end.write(text);
    return end;
  };
  return { server, call };
}

describe("a feed's client", () => {
  it("logs in for the whole day, numbers only sequenced lines, and logs out", async () => {
    const { first, feed } = await subscribed(`+hello\n${accepted(1)}${brokenLine("a")}H\n+S\n${brokenLine("b")}`);
    expect(await take(feed, 2)).toEqual(["1:a", "2:b"]);
    await feed.logout();
    expect(first.text).toBe(`${login("", 1)}O\n`);
  });

  it("gives a number to a sequenced line that it cannot read", async () => {
    const { feed } = await subscribed(`${accepted(1)}S28800000Znew type\n${brokenLine("b")}`);
    expect(await take(feed, 2)).toEqual(["1:unknown-type", "2:b"]);
  });

  it("resumes its session at the line that a cut left unfinished", async () => {
    const { venue, first, feed } = await subscribed(accepted(40), { sequence: "now" });
    expect(first.text).toBe(login("", 0));
    first.cut(brokenLine("a") + brokenLine("b").slice(0, -1));
    const second = await venue.caller(1);
    expect(second.text).toBe(login("DAY1", 41));
    second.write(accepted(41) + brokenLine("b"));
    expect(await take(feed, 2)).toEqual(["40:a", "41:b"]);
  });

  it("reports what a venue that resumes too late leaves out, also as a warning", async () => {
    const { venue, first, feed, events } = await subscribed(accepted(3), { sequence: 3 });
    const warning = once(process, "warning");
    first.cut(brokenLine("c"));
    (await venue.caller(1)).write(accepted(7) + brokenLine("g"));
    expect(await take(feed, 2)).toEqual(["3:c", "7:g"]);
    expect(events.filter(({ type }) => type === "lost")).toEqual([{ type: "lost", from: 4, to: 6 }]);
    expect(await warning).toMatchObject([{ message: "Records 4 to 6 are lost." }]);
  });

  it("fails, with the venue's number, where that is below the one asked for", async () => {
    await expect(subscribed(accepted(1, "DAY2") + brokenLine("new"), { sequence: 1001 })).rejects.toThrow(
      'The venue goes on with 1 in session "DAY2", not with 1001.',
    );
  });

  it("lets timers run while a busy loop never awaits", async () => {
    const { feed } = await subscribed(accepted(1) + brokenLine("a").repeat(1000));
    let hasFired = false;
    for await (const { sequence } of feed) {
      if (sequence === 1) setTimeout(() => (hasFired = true), 0);
      for (const end = performance.now() + 1; performance.now() < end;);
      if (hasFired || sequence === 100) break;
    }
    expect(hasFired).toBe(true);
  });

  it("ends the loop at once when its signal aborts, and keeps its position", async () => {
    const stop = new AbortController();
    const { feed } = await subscribed(accepted(1) + brokenLine("a").repeat(100), { signal: stop.signal });
    for await (const { sequence } of feed) if (sequence === 2) stop.abort();
    expect(feed.position.sequence).toBe(3);
  });

  it.each([
    [{ ssl: true }, 'There is no option "ssl". Did you mean "tls"?'],
    [{ reconnect: { delay: 1 } }, 'There is no option "reconnect.delay". Did you mean "delaySeconds"?'],
    [{ tls: { rejectUnauthorised: true } }, 'Did you mean "rejectUnauthorized"?'],
    [{ heartbeatSeconds: "10" }, 'heartbeatSeconds must be a number above 0, not the string "10"'],
    [{ sequence: "3" }, 'sequence must be a whole number from 1, or "now", not the string "3"'],
    [{ password: 123456 }, /^password must be a string, not a number\.$/],
    [{ username: undefined }, "username is needed"],
  ])("refuses the option %j before it connects", async (options, error) => {
    const venue = await scriptedVenue();
    await expect(connectFeed(codec, { ...user, port: venue.port, ...options } as never)).rejects.toThrow(error);
    expect(venue.ends).toEqual([]);
  });

  it("keeps its position at a record until the loop has finished with it", async () => {
    const { feed } = await subscribed(accepted(1) + brokenLine("a") + brokenLine("b"));
    await take(feed, 2);
    expect(feed.position).toEqual({ sessionId: "DAY1", sequence: 2 });
    expect(await take(feed, 1)).toEqual(["2:b"]);
  });

  it("gives up a login that gets only heartbeats for an answer", async () => {
    const [venue, clock, lines] = [await scriptedVenue(), new TestClock(), [] as string[]];
    const log = ({ text }) => lines.push(text);
    const outcome = connectFeed(codec, { ...user, port: venue.port, clock, log }).catch((error) => error);
    const first = await venue.caller(0);
    await clock.advance(10_000);
    first.write("H\n");
    await until("the heartbeat is read", () => lines.includes("H"));
    await clock.advance(5000);
    expect(await outcome).toMatchObject({ code: "timeout", message: "The login had no answer in 15 seconds" });
  });

  it("beats every 5 seconds, and gives up a venue that is silent for 15", async () => {
    const clock = new TestClock();
    const { first, feed } = await subscribed(accepted(1), { clock, reconnect: false });
    await clock.advance(14_999);
    await until("two heartbeats come", () => first.text === `${login("", 1)}R\nR\n`);
    expect(first.isClosed).toBe(false);
    await clock.advance(1);
    expect(await feed.closed).toMatchObject({ code: "timeout" });
    expect(clock.pendingTimers).toBe(0);
  });

  it.each([
    ["JA\n", "the username or the password is wrong"],
    ["JS\n", 'the venue has no session "DAY1"'],
    [accepted(1) + brokenLine("new"), 'The venue goes on with 1 in session "DAY1", not with 2'],
    [accepted(2, "DAY2"), 'the venue offers session "DAY2", not "DAY1"'],
  ])("gives what has come and then fails for good when %j answers its return", async (answer, reason) => {
    const { venue, first, feed } = await subscribed(accepted(1));
    first.cut(brokenLine("a"));
    (await venue.caller(1)).write(answer);
    expect(await feed.closed).toMatchObject({ code: "refused", message: expect.stringContaining(reason) });
    expect(await take(feed, 1)).toEqual(["1:a"]);
    await expect(take(feed, 2)).rejects.toThrow(reason);
  });

  it("refuses a line past the limit", async () => {
    const { first, feed } = await subscribed(accepted(1), { maxLineLength: 100 });
    first.write("S".repeat(101));
    expect(await feed.closed).toMatchObject({ code: "limit", message: expect.stringContaining("maxLineLength") });
  });

  it("refuses a name that does not fit before it connects", async () => {
    const venue = await scriptedVenue();
    await expect(connectFeed(codec, { ...user, port: venue.port, username: "SEVENTH" })).rejects.toThrow("Username");
    expect(venue.ends).toEqual([]);
  });

  it("masks its password in the log", async () => {
    const logged: string[] = [];
    await subscribed(accepted(1), { log: ({ text }) => logged.push(`${text}\n`) });
    expect(logged).toEqual([login("", 1, "*"), accepted(1)]);
  });
});

describe("a feed's venue", () => {
  it.each([
    [login("", 1), accepted(1) + brokenLine(1) + brokenLine(2)],
    [login("DAY1", 2), accepted(2) + brokenLine(2)],
    [login("", 0), accepted(3)],
    [login("", 9), accepted(3)],
  ])("answers %j, goes on live, and drops the connection at a logout", async (request, answer) => {
    const { server, call } = await served(2);
    const client = call(`+debug\n${request}`);
    await until("it is accepted", () => client.text !== "");
    expect(server.publish(broken(3))).toBe(3);
    client.write("O\n");
    await until("it is closed", () => client.isClosed);
    expect(client.text).toBe(answer + brokenLine(3));
  });

  it.each([
    [login("", 1, "wrong"), "JA\n"],
    [login("DAY0", 1), "JS\n"],
    ["GET / HTTP/1.1\r\n", ""],
  ])("refuses %j", async (request, answer) => {
    const client = (await served(2)).call(request);
    await until("it is closed", () => client.isClosed);
    expect(client.text).toBe(answer);
  });

  it("beats, and drops a client that is silent for 15 seconds", async () => {
    const clock = new TestClock();
    const client = (await served(0, { clock })).call(login("", 1));
    await until("it is accepted", () => client.text !== "");
    await clock.advance(14_999);
    await until("two heartbeats come", () => client.text === `${accepted(1)}H\nH\n`);
    expect(client.isClosed).toBe(false);
    await clock.advance(1);
    await until("it is closed", () => client.isClosed);
  });

  async function limited(options: Partial<ListenFeedOptions>) {
    const endings: string[] = [];
    const venue = await served(0, { ...options, onDisconnect: ({ error }) => endings.push(error.message) });
    const loggedIn = async () => {
      const client = venue.call(login("", 1));
      await until("it is accepted", () => client.text !== "");
      return client;
    };
    const firstEnding = async () => (await until("one is dropped", () => endings.length > 0), endings);
    return { ...venue, loggedIn, firstEnding };
  }

  it("takes only a short line before a login", async () => {
    const { call, firstEnding } = await limited({});
    call("+".repeat(4097));
    expect(await firstEnding()).toEqual(["A line before the login is longer than 4096 bytes"]);
  });

  it("has one budget for all its clients' unfinished lines, and gets back what a client held", async () => {
    const { loggedIn, firstEnding, server } = await limited({ maxWaitingBytes: 50_000 });
    const clients = [await loggedIn(), await loggedIn()];
    for (const client of clients) client.write("+".repeat(30_000));
    expect(await firstEnding()).toEqual(["Unfinished lines are past maxWaitingBytes (50000)"]);
    const third = await loggedIn();
    third.write("+".repeat(15_000));
    await loggedIn();
    server.publish(broken(1));
    await until("the third is served", () => third.text.endsWith(brokenLine(1)));
  });

  it("drops the oldest connection that awaits a login, and never a client that has logged in", async () => {
    const { call, loggedIn, firstEnding } = await limited({ maxPendingLogons: 2 });
    const client = await loggedIn();
    const silent = [call(""), call("")];
    await loggedIn();
    expect(await firstEnding()).toEqual(["More than maxPendingLogons (2) connections await a login"]);
    await until("the oldest is closed", () => silent[0]!.isClosed);
    expect([client.isClosed, silent[1]!.isClosed]).toEqual([false, false]);
  });

  it.each([
    [{ sessionID: "DAY1" }, 'Did you mean "sessionId"?'],
    [{ authenticate: undefined }, "authenticate is needed"],
    [{ port: "0" }, 'port must be a whole number from 0 to 65535, not the string "0"'],
  ])("refuses the option %j", async (options, error) => {
    await expect(served(0, options as never)).rejects.toThrow(error);
  });

  it("publishes only sequenced records", async () => {
    const { server } = await served(0);
    expect(() => server.publish(new Debug({ text: "x" }))).toThrow("Debug is not a sequenced record");
  });
});

describe("both ends of a feed", () => {
  const numbered = (count: number) => Array.from({ length: count }, (_, at) => `${at + 1}:${at + 1}`);

  it("lose and repeat nothing when the line is cut after each number of bytes in turn", async () => {
    const { server } = await served(100);
    // The answer to a login has 22 bytes, and a record 23.
    let allowance = 22;
    const relay = await startRelay(
      () => server.port,
      (caller) => {
        let left = allowance++;
        return {
          toCaller(chunk) {
            if (left > chunk.length) caller.write(chunk);
            else if (left > 0) caller.end(chunk.subarray(0, left));
            left -= chunk.length;
            return false;
          },
        };
      },
    );
    onTestFinished(() => relay.close());
    const feed = await connectFeed(codec, { ...user, port: relay.port });
    onTestFinished(() => feed.logout());
    expect(await take(feed, 100)).toEqual(numbered(100));
    expect(allowance).toBeGreaterThan(22 + 2 * 23);
  });

  it("hold a long replay back until the client reads it", async () => {
    const { server } = await served(60_000);
    let heard = 0;
    const feed = await connectFeed(codec, { ...user, port: server.port, log: () => heard++ });
    onTestFinished(() => feed.logout());
    await until("a megabyte waits", () => heard * 22 > 1024 * 1024);
    await new Promise((resolve) => setTimeout(resolve, 100));
    expect(heard).toBeLessThan(55_000);
    expect((await take(feed, 60_000)).join()).toBe(numbered(60_000).join());
  });
});

describe("a feed's rules", () => {
  it.each([
    [{ logout: "Logout" }, "There is no record Logout."],
    [{ logout: "ServerHeartbeat" }, "The client does not send ServerHeartbeat."],
    [{ logout: "LoginRequest" }, "The session has no value for Username."],
    [{ login: { password: "Pasword" } }, "LoginRequest has no field Pasword."],
    [{ accepted: { sequence: "SessionID" } }, "SessionID must be of the type integer."],
    [{ heartbeats: null }, 'The session needs "heartbeats" here.'],
    [{ sequencedPrefix: "U" }, 'No record has the prefix "U".'],
    [{ simulation: { round: [{ record: "Trade", fields: { Size: 1 } }] } }, "Trade has no field Size."],
  ])("reports %j", (session, message) => {
    const overlay = { format: 1, protocol: "records", extends: "venuec:equiduct-itchmd", session };
    const { diagnostics } = loadDictionary(writeFiles(newFolder(), { "feed.json": overlay }));
    expect(diagnostics.map((found) => found.message)).toContain(message);
  });
});
