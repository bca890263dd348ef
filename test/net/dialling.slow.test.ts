import { once } from "node:events";
import http from "node:http";
import net from "node:net";
import { Duplex } from "node:stream";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import type { Connection, DialAddress, ServeAddress } from "venuec/session";
import { throughProxy } from "../../examples/http-proxy.js";
import { Endpoints } from "../../src/net/endpoints.js";
import { tcp } from "../../src/net/tcp.js";
import { selfSigned } from "../support/certificates.js";
import { lacksProgram, scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";

const host = "127.0.0.1";
const newFolder = scratchFolders();
const ignore = () => {};

async function echoServer(tls?: ServeAddress["tls"]) {
  const accepted: Connection[] = [];
  const accept = (connection: Connection) => {
    accepted.push(connection);
    connection.attach({ data: (chunk) => connection.write(chunk), drain: ignore, close: ignore });
  };
  const server = await tcp.serve({ host, port: 0, tls }, accept, ignore);
  onTestFinished(() => server.close());
  return { port: server.port, accepted };
}

async function echoOf(address: DialAddress) {
  const connection = await tcp.dial(address, new AbortController().signal);
  onTestFinished(() => connection.destroy());
  connection.write(Buffer.from("hello"));
  return new Promise((resolve) =>
    connection.attach({ data: (chunk) => resolve(String(chunk)), drain: ignore, close: resolve }),
  );
}

/** It leads only to that port on loopback, whatever is asked for. */
async function startProxy(port: number) {
  const asked: string[] = [];
  const server = http.createServer().on("connect", ({ url, headers }, caller: net.Socket) => {
    asked.push(url!);
    if (headers["proxy-authorization"] !== `Basic ${btoa("me:secret")}`)
      return void caller.end("HTTP/1.1 407 Who?\r\n\r\n");
    caller.write("HTTP/1.1 200 OK\r\n\r\n");
    caller.on("error", ignore).pipe(net.connect(port, host).on("error", ignore)).pipe(caller);
  });
  await once(server.listen(0, host), "listening");
  onTestFinished(() => void server.close());
  return { asked, proxy: { host, port: (server.address() as net.AddressInfo).port, credentials: "me:secret" } };
}

describe("a connection", () => {
  it.runIf(process.platform === "linux")("comes from the source address, which endpoints inherit", async () => {
    const { port, accepted } = await echoServer();
    expect(await echoOf(new Endpoints({ localAddress: "127.0.0.7", endpoints: [{ host, port }] }).current)).toBe(
      "hello",
    );
    expect(accepted[0]!.address).toMatch(/^127\.0\.0\.7:/);
  });

  it("gives each address of a host longer than a distant venue needs", async () => {
    const [{ port }, connect] = [await echoServer(), vi.spyOn(net, "connect")];
    onTestFinished(() => connect.mockRestore());
    await echoOf({ host, port });
    expect(connect).toHaveBeenCalledWith(expect.objectContaining({ autoSelectFamilyAttemptTimeout: 2500 }));
  });

  it("goes through an HTTP proxy, or fails with its answer", async () => {
    const { port } = await echoServer();
    const { proxy, asked } = await startProxy(port);
    expect(await echoOf({ host, port, createSocket: throughProxy(proxy) })).toBe("hello");
    expect(asked).toEqual([`${host}:${port}`]);
    const refused = echoOf({ host, port, createSocket: throughProxy({ ...proxy, credentials: "me:wrong" }) });
    await expect(refused).rejects.toThrow("The proxy answered 407");
  });

  it("takes a socket that is still connecting, and refuses what is no socket", async () => {
    const { port } = await echoServer();
    expect(await echoOf({ host, port, createSocket: () => net.connect(port, host) })).toBe("hello");
    await expect(echoOf({ host, port, createSocket: () => ({}) as never })).rejects.toThrow("must give an open socket");
  });

  it("is given up on time although createSocket is late, whose socket is then closed", async () => {
    const [attempt, late] = [new AbortController(), new net.Socket()];
    let give!: (socket: Duplex) => void;
    const dialling = tcp.dial(
      { host, port: 1, createSocket: () => new Promise((resolve) => (give = resolve)) },
      attempt.signal,
    );
    attempt.abort(new Error("Too slow"));
    await expect(dialling).rejects.toThrow("Too slow");
    give(late);
    await until("it is closed", () => late.destroyed);
  });

  it("shows a slow reader's progress through one large write", async () => {
    const finishers: (() => void)[] = [];
    const stream = new Duplex({ read: ignore, write: (_chunk, _encoding, done) => finishers.push(done) });
    const connection = await tcp.dial({ host, port: 1, createSocket: () => stream }, new AbortController().signal);
    connection.write(Buffer.alloc(3 * 65_536));
    connection.flush!();
    for (const left of [3, 2, 1]) {
      await until("a piece is on its way", () => finishers.length > 0);
      expect(connection.unsentBytes).toBe(left * 65_536);
      finishers.shift()!();
    }
  });
});

describe.skipIf(lacksProgram("openssl"))("with TLS, a connection", () => {
  it("through a proxy is still verified against the venue's name", async () => {
    const pair = selfSigned(newFolder(), "localhost");
    const { port } = await echoServer(pair);
    const route = { port, tls: { ca: pair.cert }, createSocket: throughProxy((await startProxy(port)).proxy) };
    expect(await echoOf({ ...route, host: "localhost" })).toBe("hello");
    await expect(echoOf({ ...route, host })).rejects.toMatchObject({ code: "ERR_TLS_CERT_ALTNAME_INVALID" });
  });

  it("shows a certificate that nobody vouches for, so that a listener can pin it", async () => {
    const [venue, member] = ["localhost", "member.test"].map((name) => selfSigned(newFolder(), name));
    const { port, accepted } = await echoServer({ ...venue, requestCert: true, rejectUnauthorized: false });
    for (const pair of [member, {}])
      await echoOf({ host, port, tls: { ...pair, ca: venue!.cert, servername: "localhost" } });
    expect(accepted.map(({ certificate, isVerified }) => [certificate?.subject.CN, isVerified])).toEqual([
      ["member.test", false],
      [undefined, false],
    ]);
  });
});
