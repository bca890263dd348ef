import { once } from "node:events";
import net from "node:net";
import { Duplex } from "node:stream";
import tls from "node:tls";
import { PendingLogons } from "./pending-logons.js";
import { SocketConnection, addressOf } from "./socket-connection.js";
import type { Connection, DialAddress, ServeAddress, Server, SocketRequest, Transport } from "./transport.js";

const HANDSHAKE_MILLISECONDS = 10_000;
/** For each address of a host but the last. Node's own 250 is less than a round trip to a distant venue. */
const ADDRESS_MILLISECONDS = 2500;

/** TCP, with or without TLS. */
export const tcp: Transport = { dial, serve };

async function dial(address: DialAddress, signal: AbortSignal): Promise<Connection> {
  signal.throwIfAborted();
  const { host, port, localAddress, localPort, createSocket } = address;
  const request = { host, port, localAddress, localPort, signal };
  const own = createSocket && (await ownSocket(createSocket, request));
  const socket = socketTo(address, own);
  try {
    if (address.tls) await once(socket, "secureConnect", { signal });
    else if (socket instanceof net.Socket && socket.connecting) await once(socket, "connect", { signal });
    return new SocketConnection(socket, own === undefined ? addressOf(socket as net.Socket) : `${host}:${port}`);
  } catch (error) {
    socket.on("error", () => {}).destroy();
    throw signal.aborted ? signal.reason : explained(error);
  }
}

function socketTo({ host, port, tls: security, localAddress, localPort }: DialAddress, own?: Duplex): Duplex {
  const route = {
    ...{ host, port, autoSelectFamilyAttemptTimeout: ADDRESS_MILLISECONDS },
    ...(localAddress !== undefined && { localAddress, family: net.isIP(localAddress) }),
    ...(localPort !== undefined && { localPort }),
  };
  if (!security) return own ?? net.connect(route);
  // Node sends no name unless it is told to, and an address is not allowed as one.
  const name = net.isIP(host) === 0 ? { servername: host } : {};
  return tls.connect({ ...name, ...route, ...(security === true ? {} : security), ...(own && { socket: own }) });
}

/** Ends with the attempt even if the application's function takes no notice of the signal. */
function ownSocket(createSocket: NonNullable<DialAddress["createSocket"]>, request: SocketRequest): Promise<Duplex> {
  const { signal } = request;
  return new Promise((resolve, reject) => {
    signal.addEventListener("abort", () => reject(signal.reason), { once: true });
    const take = (socket: Duplex): void => {
      if (!(socket instanceof Duplex) || socket.destroyed)
        throw new TypeError("createSocket must give an open socket.");
      if (signal.aborted) socket.destroy();
      resolve(socket);
    };
    Promise.resolve(createSocket(request)).then(take).catch(reject);
  });
}

/** Where a host has several addresses and all fail, Node's error has no message. */
function explained(error: unknown): unknown {
  if (error instanceof AggregateError) error.message ||= error.errors.map(({ message }: Error) => message).join("; ");
  return error;
}

async function serve(
  address: ServeAddress,
  accept: (connection: Connection) => void,
  refused: (address: string, error: Error) => void,
): Promise<Server> {
  const admit = (socket: net.Socket): void => accept(new SocketConnection(socket, addressOf(socket)));
  const server = address.tls ? secureServer(address.tls, admit, refused) : net.createServer(admit);
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket: net.Socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  await once(server.listen({ host: address.host, port: address.port, backlog: 4096 }), "listening");
  // Such as running out of descriptors while accepting. The sessions that are up carry on.
  server.on("error", (error) => process.emitWarning(error));
  return {
    port: (server.address() as net.AddressInfo).port,
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}

function secureServer(
  options: tls.TlsOptions,
  admit: (socket: net.Socket) => void,
  refused: (address: string, error: Error) => void,
): tls.Server {
  // Node would listen without a certificate, and fail every handshake.
  if (typeof options !== "object")
    throw new TypeError("tls must be an object with the listener's key and certificate.");
  const requestCert = options.requestCert ?? options.ca !== undefined;
  const server = tls.createServer({ handshakeTimeout: HANDSHAKE_MILLISECONDS, ...options, requestCert });
  capHandshakes(server).on("secureConnection", admit);
  return server.on("tlsClientError", (error, socket) => {
    // Where Node turns a certificate down, its error says only that the socket hung up.
    const reason = socket.authorizationError ?? (error as { reason?: string }).reason ?? error.message;
    refused(addressOf(socket), new Error(`The TLS handshake failed: ${String(reason)}`, { cause: error }));
    socket.destroy();
  });
}

function capHandshakes(server: tls.Server): tls.Server {
  // Node has no other link from a TLS socket to the plain one under it.
  const sockets = new Map<string, net.Socket>();
  const pending = new PendingLogons<net.Socket>((socket) => socket.destroy());
  server.on("connection", (socket: net.Socket) => {
    const address = addressOf(socket);
    sockets.set(address, socket);
    pending.add(socket);
    socket.once("close", () => {
      pending.delete(socket);
      if (sockets.get(address) === socket) sockets.delete(address);
    });
  });
  return server.on("secureConnection", (socket) => pending.delete(sockets.get(addressOf(socket))!));
}
