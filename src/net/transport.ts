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
  /** The peer's verified TLS certificate. */
  readonly certificate?: PeerCertificate | undefined;
  /** Starts reading, or hands the connection to another receiver. */
  attach(receiver: Receiver): void;
  /** Always takes the bytes. `false` asks the writer to wait for `drain`. */
  write(bytes: Uint8Array): boolean;
  /** For a connection that gathers writes: sends them now. */
  flush?(): void;
  pause(): void;
  resume(): void;
  /** Closes once what was written has gone. */
  end(): void;
  destroy(): void;
}

export interface DialAddress {
  readonly host: string;
  readonly port: number;
  /** `true`, or Node's options. The certificate is verified, and the host's name is sent, unless they say otherwise. */
  readonly tls?: boolean | ConnectionOptions | undefined;
}

export interface ServeAddress {
  readonly host: string;
  readonly port: number;
  /** Node's options. With `requestCert`, a client without a valid certificate is refused. */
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
