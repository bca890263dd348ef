import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import type { Socket } from "node:net";
import type { SocketRequest } from "venuec/session";

export interface Proxy {
  readonly host: string;
  readonly port: number;
  /** `user:password`, where the proxy asks for one. */
  readonly credentials?: string;
}

/** A `createSocket` that reaches the venue through an HTTP proxy's CONNECT. */
export function throughProxy({ credentials, ...proxy }: Proxy): (venue: SocketRequest) => Promise<Socket> {
  return async ({ host, port, localAddress, signal }) => {
    const path = `${host.includes(":") ? `[${host}]` : host}:${port}`;
    const login = credentials && { "proxy-authorization": `Basic ${Buffer.from(credentials).toString("base64")}` };
    const asking = request({
      ...proxy,
      method: "CONNECT",
      path,
      headers: { host: path, ...login },
      localAddress,
      signal,
    });
    const [{ statusCode }, socket, early] = (await once(asking.end(), "connect")) as [IncomingMessage, Socket, Buffer];
    if (statusCode !== 200) {
      socket.destroy();
      throw new Error(`The proxy answered ${statusCode} for ${path}.`);
    }
    // The venue may have spoken already.
    socket.unshift(early);
    return socket;
  };
}
