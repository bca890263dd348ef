import { once } from "node:events";
import net from "node:net";
import tls from "node:tls";
import { SocketConnection, addressOf } from "./socket-connection.js";
import type { Connection, DialAddress, ServeAddress, Server, Transport } from "./transport.js";

const HANDSHAKE_MILLISECONDS = 10_000;

/** TCP, with or without TLS. */
export const tcp: Transport = { dial, serve };

async function dial({ host, port, tls: security }: DialAddress, signal: AbortSignal): Promise<Connection> {
  signal.throwIfAborted();
  // Node sends no name unless it is told to, and an address is not allowed as one.
  const name = net.isIP(host) === 0 ? { servername: host } : {};
  const socket = security
    ? tls.connect({ ...name, ...(security === true ? {} : security), host, port })
    : net.connect({ host, port });
  try {
    await once(socket, security ? "secureConnect" : "connect", { signal });
    return new SocketConnection(socket);
  } catch (error) {
    socket.on("error", () => {}).destroy();
    throw signal.aborted ? signal.reason : explained(error);
  }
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
  const admit = (socket: net.Socket): void => accept(new SocketConnection(socket));
  const server = address.tls ? secureServer(address.tls, admit, refused) : net.createServer(admit);
  const sockets = new Set<net.Socket>();
  server.on("connection", (socket: net.Socket) => {
    sockets.add(socket);
    socket.once("close", () => sockets.delete(socket));
  });
  await once(server.listen({ host: address.host, port: address.port, backlog: 1024 }), "listening");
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
  const server = tls.createServer({ handshakeTimeout: HANDSHAKE_MILLISECONDS, ...options }, admit);
  return server.on("tlsClientError", (error, socket) => {
    // Where Node turns a certificate down, its error says only that the socket hung up.
    const reason = socket.authorizationError ?? (error as { reason?: string }).reason ?? error.message;
    refused(addressOf(socket), new Error(`The TLS handshake failed: ${String(reason)}`, { cause: error }));
    socket.destroy();
  });
}
