import { isSessionType } from "../../../../src/fix/tags.js";
import type { Connection, Transport } from "../../../../src/net/transport.js";
import { msgTypeOf } from "../../../../src/session/messages/stored.js";

/** What a test has told one session to lose. */
export class WireFaults {
  toDrop = 0;
  isSilent = false;

  /** Whether this message is lost. A resend gets through, so that a gap can close. */
  loses(bytes: Uint8Array): boolean {
    if (this.isSilent) return true;
    if (this.toDrop === 0 || isSessionType(msgTypeOf(bytes)) || Buffer.from(bytes).includes("\x0143=Y\x01"))
      return false;
    this.toDrop--;
    return true;
  }
}

/** The same transport, whose connections lose what the faults at their address say. A session writes whole messages. */
export function withFaults(transport: Transport, byAddress: ReadonlyMap<string, WireFaults>): Transport {
  const lossy = (connection: Connection): Connection => {
    const write = connection.write.bind(connection);
    connection.write = (bytes) => byAddress.get(connection.address)?.loses(bytes) === true || write(bytes);
    return connection;
  };
  return {
    dial: async (address, signal) => lossy(await transport.dial(address, signal)),
    serve: (address, accept, refused) => transport.serve(address, (connection) => accept(lossy(connection)), refused),
  };
}
