/// <reference types="node" preserve="true" />
/// <reference lib="esnext.disposable" preserve="true" />

import type { Duplex } from "node:stream";
import type { ConnectionOptions, PeerCertificate, TlsOptions } from "node:tls";

export interface Receiver {
  /** The chunk is the receiver's to keep. */
  data(chunk: Uint8Array): void;
  /** Writing may go on. */
  drain(): void;
  /** Called once, whoever closed the connection. */
  close(error: Error | undefined): void;
}

/** A byte stream to the peer. It knows no protocol. */
export interface Connection {
  /** The peer, as `host:port`. */
  readonly address: string;
  /** The TLS certificate that the peer presented. Only `rejectUnauthorized: false` lets in one that is not verified. */
  readonly certificate?: PeerCertificate | undefined;
  /** Whether a trusted authority vouches for the certificate. */
  readonly isVerified?: boolean | undefined;
  /** Written, and not yet taken by the system. It falls as the peer reads. */
  readonly unsentBytes?: number | undefined;
  /** Starts reading, or hands the connection to another receiver. */
  attach(receiver: Receiver): void;
  /** Always takes the bytes. `false` asks the writer to wait for `drain`. */
  write(bytes: Uint8Array): boolean;
  /** For a connection that gathers writes: sends them now. */
  flush?(): void;
  pause(): void;
  resume(): void;
  /**
   * Closes once what was written has gone. With `mustBeRead`, a peer that has closed already, and so will not read the
   * last write, gives `close` an error.
   */
  end(mustBeRead?: boolean): void;
  destroy(): void;
}

export interface DialAddress {
  readonly host: string;
  readonly port: number;
  /** `true`, or Node's options. The certificate is verified, and the host's name is sent, unless they say otherwise. */
  readonly tls?: boolean | ConnectionOptions | undefined;
  /** The address of this machine to connect from. */
  readonly localAddress?: string | undefined;
  readonly localPort?: number | undefined;
  /** Gives a stream that leads to the host, such as one through a proxy. `tls` is laid over it. */
  readonly createSocket?: ((request: SocketRequest) => Duplex | Promise<Duplex>) | undefined;
}

export interface SocketRequest extends Pick<DialAddress, "host" | "port" | "localAddress" | "localPort"> {
  /** Aborts if the attempt is given up, and never once the connection is made. */
  readonly signal: AbortSignal;
}

export interface ServeAddress {
  readonly host: string;
  readonly port: number;
  /** Node's options. With `ca` or `requestCert`, a client without a valid certificate is refused. */
  readonly tls?: TlsOptions | undefined;
}

export interface Server {
  readonly port: number;
  /** Stops accepting, and drops the connections that have not ended. */
  close(): Promise<void>;
}

export interface Transport {
  dial(address: DialAddress, signal: AbortSignal): Promise<Connection>;
  /** `refused` is told of a caller that got no connection, as after a failed TLS handshake. */
  serve(
    address: ServeAddress,
    accept: (connection: Connection) => void,
    refused: (address: string, error: Error) => void,
  ): Promise<Server>;
}
