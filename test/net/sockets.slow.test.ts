import { once } from "node:events";
import net from "node:net";
import { createSecureContext } from "node:tls";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { connect, fileStore, listen } from "venuec/session";
import { selfSigned } from "../support/certificates.js";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { frame } from "../support/wire.js";
import { timestamp } from "../session/support/scripted-peer.js";
import { desk, order, report } from "../session/support/desk.js";

const newFolder = scratchFolders();
/** With TLS 1.3 a client has finished its handshake before the listener judges its certificate. */
const CUT_OFF = { name: "SessionError", code: "disconnected" };

async function startVenue(options = {}) {
  const onSession = (session) => session.on(desk.NewOrderSingle, ({ clOrdId }) => void session.send(report(clOrdId)));
  const listener = await listen(desk.venue, { port: 0, authenticate: () => true, onSession, ...options });
  onTestFinished(() => listener.close());
  return listener;
}

function dial(port: number, options = {}) {
  return connect(desk.venue, { host: "127.0.0.1", port, senderCompId: "ME", targetCompId: "VENUE", ...options });
}

/** Connects, trades once and logs out. */
async function trade(port: number, options = {}) {
  const session = await dial(port, options);
  const { clOrdId } = await session.request(order("A1"), desk.ExecutionReport).finally(() => session.logout());
  return clOrdId;
}

describe("over TCP", () => {
  it.each([
    ["awaits the answer", true, []],
    ["closes at once, and so never reads an order that crossed it", false, ["A1"]],
  ])("takes a Logout for proof only if it should, where the venue %s", async (_, awaitsAnswer, inDoubt) => {
    const from = (type: string, seqNum: number, more = "") =>
      frame(`35=${type}|49=VENUE|56=ME|34=${seqNum}|52=${timestamp(Date.now())}${more}`, "FIX.4.4");
    const server = net.createServer((socket) =>
      socket.on("data", (chunk) => {
        if (chunk.includes("\x0135=A")) socket.write(from("A", 1, "|98=0|108=30"));
        if (chunk.includes("\x0135=D")) socket[awaitsAnswer ? "write" : "end"](from("5", 2));
        if (chunk.includes("\x0135=5")) socket.end();
      }),
    );
    await once(server.listen(0, "127.0.0.1"), "listening");
    onTestFinished(() => void server.close());
    const reported: string[] = [];
    const session = await dial((server.address() as net.AddressInfo).port, {
      ...{ reconnect: false, quiet: ["unconfirmed"] },
      onEvent: ({ messages = [] }) => reported.push(...messages.map(({ message }) => message["clOrdId"])),
    });
    await session.send(order("A1"));
    await session.closed;
    expect(reported).toEqual(inDoubt);
  });

  it("listens on loopback unless told otherwise", async () => {
    const { host, port } = await startVenue({ host: "" });
    expect([host, await trade(port)]).toEqual(["127.0.0.1", "A1"]);
  });

  it("fails with the system's error where the port is taken, or closed", async () => {
    const listener = await startVenue();
    await expect(startVenue({ port: listener.port })).rejects.toMatchObject({ code: "EADDRINUSE" });
    await listener.close();
    await expect(dial(listener.port)).rejects.toMatchObject({ code: "ECONNREFUSED" });
  });

  it("acknowledges 20,000 orders in order across cuts, and continues from the file store", async () => {
    const store = fileStore(newFolder(), { fsync: "never" });
    const { port } = await startVenue({ store });
    const session = await dial(port, { store, reconnect: { delaySeconds: 0.02 } });
    const ids = Array.from({ length: 20_000 }, (_, index) => `A${index}`);
    const sends = Promise.all(ids.map((id) => session.send(order(id))));
    const acknowledged: string[] = [];
    await new Promise((resolve) => {
      session.on(desk.ExecutionReport, ({ clOrdId }) => {
        if (acknowledged.push(clOrdId) === ids.length) resolve(undefined);
        else if (acknowledged.length % 6000 === 0) session.disconnect();
      });
    });
    await sends;
    await session.logout();
    expect([acknowledged, session.counters.logons]).toEqual([ids, 4]);
    const again = await dial(port, { store });
    expect([again.nextOutbound, again.counters.gaps]).toEqual([session.nextOutbound + 1, 0]);
    await again.logout();
  });

  it("lets timers run while a loop does nothing but await send", async () => {
    const { port } = await startVenue({ onSession: (session) => session.onMessage(() => {}) });
    const session = await dial(port);
    let hasFired = false;
    setTimeout(() => (hasFired = true), 0);
    for (let count = 0; count < 10_000 && !hasFired; count++) await session.send(new desk.News({ headline: "x" }));
    expect(hasFired).toBe(true);
    await session.close();
  });
});

describe.skipIf(lacksProgram("openssl"))("over TLS", () => {
  type Pair = { key: Buffer; cert: Buffer };
  let localhost: Pair, elsewhere: Pair, member: Pair;

  beforeAll(() => {
    const folder = newFolder();
    [localhost, elsewhere, member] = ["localhost", "elsewhere.test", "member.test"].map((name) =>
      selfSigned(folder, name),
    );
  });

  it("sends the host's name, so that a host which picks its certificate by name is verified", async () => {
    const asked: string[] = [];
    const SNICallback = (name: string, done) => done(null, asked.push(name) && createSecureContext(localhost));
    const { port } = await startVenue({ tls: { ...elsewhere, SNICallback } });
    expect(await trade(port, { host: "localhost", tls: { ca: [localhost.cert, elsewhere.cert] } })).toBe("A1");
    expect(asked).toEqual(["localhost"]);
  });

  it("refuses a certificate that is not trusted, or that is for another name, before any Logon", async () => {
    const lines: unknown[] = [];
    const { port } = await startVenue({ tls: elsewhere });
    const options = { host: "localhost", log: (entry: unknown) => lines.push(entry) };
    await expect(dial(port, { ...options, tls: true })).rejects.toMatchObject({ code: "DEPTH_ZERO_SELF_SIGNED_CERT" });
    await expect(dial(port, { ...options, tls: { ca: elsewhere.cert } })).rejects.toMatchObject({
      code: "ERR_TLS_CERT_ALTNAME_INVALID",
    });
    expect(lines).toEqual([]);
  });

  it("tells onRefusal why a handshake failed", async () => {
    const texts: string[] = [];
    const onRefusal = ({ text }) => texts.push(text);
    const { port } = await startVenue({ tls: { ...localhost, ca: member.cert, requestCert: true }, onRefusal });
    await expect(dial(port)).rejects.toMatchObject(CUT_OFF);
    await expect(dial(port, { host: "localhost", tls: { ca: localhost.cert, ...elsewhere } })).rejects.toMatchObject(
      CUT_OFF,
    );
    await expect
      .poll(() => texts, { timeout: 60_000 })
      .toEqual([
        expect.stringMatching(/^The TLS handshake failed: wrong version number/),
        "The TLS handshake failed: DEPTH_ZERO_SELF_SIGNED_CERT",
      ]);
  });

  it("does not listen without a certificate", async () => {
    await expect(startVenue({ tls: true })).rejects.toThrow("key and certificate");
  });

  it("takes only clients with a trusted certificate where it has a ca, and shows it to authenticate", async () => {
    const names: unknown[] = [];
    const authenticate = (_: unknown, { certificate }) => names.push(certificate?.subject.CN) > 0;
    const { port } = await startVenue({ tls: { ...localhost, ca: member.cert }, authenticate });
    const presenting = (pair: Partial<Pair>) => ({ host: "localhost", tls: { ca: localhost.cert, ...pair } });
    await expect(dial(port, presenting({}))).rejects.toMatchObject(CUT_OFF);
    await expect(dial(port, presenting(elsewhere))).rejects.toMatchObject(CUT_OFF);
    expect(await trade(port, presenting(member))).toBe("A1");
    expect(names).toEqual(["member.test"]);
  });
});
