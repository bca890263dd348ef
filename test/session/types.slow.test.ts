import { expect, it } from "vitest";
import { typeErrors, writeFiles } from "../support/compile.js";
import { scratchFolders } from "../support/environment.js";

const newFolder = scratchFolders();

/** Each line that must not compile ends with what its error must mention. */
const program = `
import { connect, listen } from "venuec/session";
import { ExecutionReport, Heartbeat, NewOrderSingle, OrdType, Side, venue } from "venuec/venues/a2x";
import * as txse from "venuec/venues/txse";

declare const report: ExecutionReport;
const address = { host: "127.0.0.1", port: 1, senderCompId: "ME", targetCompId: "VENUE" };
const terms = { clOrdId: "A1", symbol: "NPNj", side: Side.Buy, orderQty: 1, transactTime: new Date() };
const order = new NewOrderSingle({ ...terms, ordType: OrdType.Limit, price: "1" });

const client = await connect(venue, address);
await client.send(order, { header: { possResend: true } });
await client.send(report); // ExecutionReport is sent only by the venue
await client.send(new Heartbeat({})); // Heartbeat is sent by the session itself
await client.send(order, { header: { possResent: true } }); // possResent
client.on(ExecutionReport, ({ leavesQty, header }) => leavesQty.length + header.msgSeqNum);
client.on(ExecutionReport, (message) => message.cxlRejReason); // cxlRejReason
client.on(NewOrderSingle, () => {}); // NewOrderSingle
(await client.request(order, ExecutionReport, { where: ({ execId }) => execId !== "" })).leavesQty.length;
for await (const message of client) {
  if (message.kind === "ExecutionReport") message.leavesQty.length;
  if (message.kind === "invalid") message.problems.length;
  if (message.kind === "NewOrderSingle") break; // NewOrderSingle
}

await listen(venue, { port: 1, peers: {}, onSession: (session) => session.send(report) });
await listen(venue, { port: 1, peers: {}, onSession: (session) => session.send(order) }); // NewOrderSingle is sent only by the client
await listen(venue, { port: 1, peers: {}, as: "client", onSession: (session) => session.send(order) });
await (await connect(venue, { ...address, as: "venue" })).send(report);

await connect(txse.venue, { ...address, logon: { password: "token" } });
await connect(txse.venue, { ...address, logon: ({ seqNum }) => ({ password: seqNum.toFixed() }) });
await connect(txse.venue, address); // logon
await connect(txse.venue, { ...address, logon: { password: "token", heartBtInt: 5 } }); // heartBtInt
await listen(txse.venue, { port: 1, authenticate: ({ password }) => password.length > 0, onSession() {} });
await connect(venue, { senderCompId: "ME" }); // endpoints
`;

it("follows direction, narrows what handlers receive, and asks for the venue's own Logon fields", () => {
  const expected = program.split("\n").flatMap((text, index) => {
    const mention = / \/\/ ([\w ]+)$/.exec(text)?.[1];
    return mention === undefined ? [] : [{ line: index + 1, text: expect.stringContaining(mention) }];
  });
  expect(typeErrors([writeFiles(newFolder(), { "program.ts": program })])).toMatchObject(expected);
});
