import { spawnSync } from "node:child_process";
import { expect, it } from "vitest";
import { root } from "../support/environment.js";
import { frame } from "../support/wire.js";

const ORDER = "6=0|11=A1|14=0|22=4|37=O1|38=100|44=1.5|48=GB0000000001|54=1|55=X|151=0|";

function line(seqNum: number, type: string, body: string) {
  const message = frame(`35=${type}|49=QMTF|56=ME|34=${seqNum}|52=20260302-09:00:0${seqNum}|${body}`, "FIX.4.2");
  return Buffer.concat([Buffer.from("09:00 IN "), message, Buffer.from("\r\n")]);
}

it("lists each trade of a drop copy log once, and names the message that it could not read", () => {
  const input = Buffer.concat([
    line(1, "A", "98=0|108=30"),
    line(2, "8", `${ORDER}17=E1|20=0|39=0|150=0|32=0`),
    line(3, "8", `${ORDER}17=E2|20=0|39=1|150=1|32=40|31=1.50|9730=Y|1=C:A,B`),
    line(3, "8", `43=Y|122=20260302-09:00:03|${ORDER}17=E2|20=0|39=1|150=1|32=40|31=1.50|9730=Y|1=C:A,B`),
    line(4, "8", `${ORDER}17==E3|20=1|39=2|150=2|32=60|31=1.49|9730=N`),
    line(5, "8", `${ORDER}17=E4|20=0|39=2|150=2|32=x|9730=N`),
  ]);
  const { status, stdout, stderr } = spawnSync(process.execPath, ["--import", "tsx", "examples/drop-copy-trades.ts"], {
    cwd: root,
    input,
    encoding: "utf8",
  });
  expect(stdout.split("\n")).toEqual([
    "reported,event,execId,orderId,account,isin,side,quantity,price",
    '2026-03-02T09:00:03.000Z,traded,E2,O1,"C:A,B",GB0000000001,Buy,40,1.50',
    "2026-03-02T09:00:04.000Z,cancelled,'=E3,O1,,GB0000000001,Buy,60,1.49",
    "",
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^Message 5: LastQty \(32\) must be a decimal/)]);
});
