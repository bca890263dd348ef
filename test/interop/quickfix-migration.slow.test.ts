import { join } from "node:path";
import { openSessions } from "venuec/operations";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { newFolder } from "../operations/rig.js";
import { venuec } from "../operations/run-venuec-beside.js";
import { compileFix, writeFiles } from "../support/compile.js";
import { corpus, lacksCorpus, scratchFolders } from "../support/environment.js";
import { until } from "../support/until.js";
import { type Fix44, describeMessage, messageOf } from "./notation.js";
import { startPeer } from "./peer.js";
import { buildQuickFixPeer, lacksQuickFix } from "./quickfix-peer.js";
import { startRelay } from "./relay.js";

const scratch = scratchFolders();
const dictionary = join(corpus, "standard/quickfix/FIX44.xml");
const timeOfDay = (hoursFromNow: number) => new Date(Date.now() + hoursFromNow * 3_600_000).toISOString().slice(11, 19);
const heads = (wire: string[]) =>
  wire.map((message) => `${/\|34=(\d+)/.exec(message)![1]} ${/\|35=(\w+)/.exec(message)![1]}`);

describe.skipIf(lacksCorpus() || lacksQuickFix())(
  "after migrate, venuec takes the place of a QuickFIX C++ initiator",
  () => {
    let program: string;
    let fix44: Fix44;
    beforeAll(
      async () => void ([program, fix44] = await Promise.all([buildQuickFixPeer(scratch()), compileFix(dictionary)])),
    );

    /** Two QuickFIX programs exchange an order and its report. */
    async function traded() {
      const folder = newFolder();
      const acceptor = startPeer([program, dictionary, join(folder, "acceptor")]);
      onTestFinished(acceptor.stop);
      await until("it listens", () => acceptor.said("listening").length > 0);
      const relay = await startRelay(Number(acceptor.said("listening")[0]));
      onTestFinished(relay.stop);
      const settings = writeFiles(folder, {
        "initiator.cfg": `[DEFAULT]
ConnectionType=initiator
FileStorePath=${join(folder, "store")}
StartTime=${timeOfDay(-1)}
EndTime=${timeOfDay(1)}
ReconnectInterval=1
LogonTimeout=120
LogoutTimeout=120

[SESSION]
BeginString=FIX.4.4
SenderCompID=CLIENT
TargetCompID=VENUE
DataDictionary=${dictionary}
HeartBtInt=120
SocketConnectHost=127.0.0.1
SocketConnectPort=${relay.port}
`,
      });
      const initiator = startPeer([program, settings]);
      onTestFinished(initiator.stop);
      await until("both have logged on", () => initiator.said("logon").length > 0 && acceptor.said("logon").length > 0);
      initiator.tell("send D A1");
      await until("the order has come", () => acceptor.said("received").length === 1);
      acceptor.tell("send 8 A1");
      await until("the report has come", () => initiator.said("received").length === 1);

      async function takeOver() {
        await until("the acceptor is free", () => acceptor.said("disconnected").length > 0);
        await initiator.stop();
        const out = join(folder, "sessions.json");
        const { status, stdout } = await venuec("migrate", settings, "--out", out);
        expect(status).toBe(0);
        const gateway = await openSessions(out, { venues: { fix44: fix44.venue } });
        onTestFinished(() => gateway.close());
        const [session, received] = [gateway.session("venue"), [] as string[]];
        session.onMessage((message) => received.push(describeMessage(message)));
        await until("venuec is ready", () => session.state === "ready");
        return { stdout, session, received };
      }
      return { acceptor, initiator, relay, takeOver };
    }

    it("with the next number and no gap", async () => {
      const { acceptor, initiator, relay, takeOver } = await traded();
      initiator.tell("logout");
      await until("it has logged out", () => initiator.said("disconnected").length > 0);
      const { stdout, session, received } = await takeOver();
      expect(stdout).toContain("venue  next outbound 4  next inbound 4");
      await session.send(messageOf(fix44, "D A2"));
      await until("the order has come", () => acceptor.said("received").length === 2);
      acceptor.tell("send 8 A2");
      await until("the report has come", () => received.length === 1);
      expect(heads(relay.sentBy("initiator"))).toEqual(["1 A", "2 D", "3 5", "4 A", "5 D"]);
      expect(heads(relay.sentBy("acceptor"))).toEqual(["1 A", "2 8", "3 5", "4 A", "5 8"]);
      expect([acceptor.said("received"), received]).toEqual([["D A1", "D A2"], ["8 A2"]]);
    });

    it("and resends the order that QuickFIX lost on the way before it died", async () => {
      const { acceptor, initiator, relay, takeOver } = await traded();
      relay.lose();
      initiator.tell("send D A2 FIRM/1");
      await until("it has gone", () => relay.sentBy("initiator").length === 3);
      await initiator.stop();
      relay.cut();
      relay.mend();
      await takeOver();
      await until("it has come", () => acceptor.said("received").length === 2);
      expect(acceptor.said("received")).toEqual(["D A1", "D A2 FIRM/1 (resent)"]);
    });
  },
);
