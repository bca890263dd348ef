// Logs on to a stand-in for Binance with a signed Logon, using a key that is made on the spot.
import { type KeyObject, generateKeyPairSync, sign, verify } from "node:crypto";
import { type LogonContext, type LogonFields, connect, listen } from "venuec/session";
import { MessageHandling, type Types, venue } from "venuec/venues/binance-spot";

/** What is signed: MsgType, the two CompIDs, MsgSeqNum and SendingTime. */
function payload(sender: string, target: string, seqNum: number, sendingTime: string): Buffer {
  return Buffer.from(["A", sender, target, seqNum, sendingTime].join("\x01"));
}

/** For the `logon` option. At the exchange, the API key is what you get for registering the public key. */
export function signedLogon(
  apiKey: string,
  privateKey: KeyObject,
): (context: LogonContext) => LogonFields<Types, "client"> {
  return ({ session, seqNum, sendingTime }) => {
    const signature = sign(null, payload(session.senderCompId, session.targetCompId, seqNum, sendingTime), privateKey);
    return {
      username: apiKey,
      rawData: Buffer.from(signature.toString("base64")),
      messageHandling: MessageHandling.Sequential,
    };
  };
}

async function main(): Promise<void> {
  const { publicKey, privateKey } = generateKeyPairSync("ed25519");
  await using exchange = await listen(venue, {
    port: 0,
    senderCompId: "SPOT",
    logon: { uuid: "loopback" },
    authenticate({ header, rawData }) {
      const signed = payload(header.senderCompId, header.targetCompId, header.msgSeqNum, header.sendingTime);
      return verify(null, signed, publicKey, Buffer.from(Buffer.from(rawData).toString(), "base64"));
    },
    onSession: () => console.log("The signature holds."),
  });
  // The real exchange needs `tls: true` as well.
  await using session = await connect(venue, {
    host: exchange.host,
    port: exchange.port,
    senderCompId: "DESK",
    logon: signedLogon("my-api-key", privateKey),
  });
  console.log(`The session is ${session.state}.`);
}

if (process.argv[1] === import.meta.filename) await main();
