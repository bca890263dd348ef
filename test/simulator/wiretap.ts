import type { Connection, Transport } from "venuec/session";

/** The client's transport, with a record of all that passes and a way to lose it. */
export class Wiretap implements Transport {
  /** Latin-1 text, one item for each connection. */
  readonly sent: string[] = [];
  readonly received: string[] = [];
  /** While this is set, nothing gets through in either direction. A new connection clears it. */
  isLosing = false;
  connection: Connection | undefined;
  readonly #inner: Transport;

  constructor(inner: Transport) {
    this.#inner = inner;
  }

  dial: Transport["dial"] = async (address, signal) => this.#tapped(await this.#inner.dial(address, signal));
  serve: Transport["serve"] = (address, accept, refused) =>
    this.#inner.serve(address, (connection) => accept(this.#tapped(connection)), refused);

  #tapped(connection: Connection): Connection {
    const index = this.sent.push("") - 1;
    this.received.push("");
    this.isLosing = false;
    this.connection = connection;
    const [attach, write] = [connection.attach.bind(connection), connection.write.bind(connection)];
    connection.attach = (receiver) =>
      attach({
        drain: () => receiver.drain(),
        close: (error) => receiver.close(error),
        data: (chunk) => {
          this.received[index] += Buffer.from(chunk).toString("latin1");
          if (!this.isLosing) receiver.data(chunk);
        },
      });
    connection.write = (bytes) => {
      this.sent[index] += Buffer.from(bytes).toString("latin1");
      return this.isLosing || write(bytes);
    };
    return connection;
  }
}
