import { describe, expect, it } from "vitest";
import { builtInIds, loadDictionary } from "venuec/generator";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { senderOf } from "../../generator/analysis/samples/index.js";
import { frame } from "../support/wire.js";
import { type Untyped, framesOf, rehearse, tagsOf } from "./rehearsal.js";

type Rehearsal = Awaited<ReturnType<typeof rehearse>>;

const ids = builtInIds().filter((id) => loadDictionary(id).dictionary?.protocol === "fix");

const kindsFrom = ({ messages }: FixDictionary, from: "client" | "venue") =>
  messages.filter((m) => m.category === "application" && senderOf(m, from) === from).map(({ name }) => name);

/** Every message on the wire that its own dictionary refuses. */
function invalidFrames({ module, tap }: Rehearsal, sides = ["client", "venue"]) {
  return sides.flatMap((from) =>
    framesOf(from === "client" ? tap.sent : tap.received).flatMap((text) => {
      const result = module.decode(Buffer.from(text, "latin1"), { from });
      return result.ok ? [] : [{ text, problems: result.problems }];
    }),
  );
}

/** A rehearsal that also keeps what reached the venue's application. */
async function watched(id: string, options = {}) {
  const heard: Untyped[] = [];
  const onMessage = (message: Untyped, session: Untyped) => {
    heard.push(message);
    session.answer(message);
  };
  return { ...(await rehearse(id, { ...options, answers: { onMessage } })), heard };
}

it("covers the 24 built-in FIX dictionaries", () => {
  expect(ids).toHaveLength(24);
});

describe.each(ids)("%s", (id) => {
  it("exchanges each of its application messages, and logs out", async () => {
    const rehearsal = await watched(id, { fillSeconds: 0 });
    const { dictionary, simulator, session, inbox, heard, send, tap, until } = rehearsal;
    const [fromClient, fromVenue] = [kindsFrom(dictionary, "client"), kindsFrom(dictionary, "venue")];
    for (const [index, kind] of fromClient.entries()) {
      await send(kind, { clOrdId: `${100 + index}` });
      await send(kind, { clOrdId: `${200 + index}` }, "full");
    }
    for (const kind of fromVenue) await simulator.sessions[0]!.send(kind);

    await until(() => expect(heard.map(({ kind }) => kind)).toEqual(fromClient.flatMap((kind) => [kind, kind])));
    await until(() => expect(new Set(inbox.map(({ kind }) => kind))).toEqual(new Set(fromVenue)));
    await session.logout();
    expect(
      framesOf(tap.received)
        .map(tagsOf)
        .filter((tags) => tags[35] === "3"),
    ).toEqual([]);
    expect(invalidFrames(rehearsal)).toEqual([]);
  });

  it("loses the connection and recovers as its policy says", async () => {
    const rehearsal = await watched(id, { reportSeconds: Infinity, fillSeconds: Infinity });
    const { dictionary, simulator, session, inbox, heard, send, tap, until } = rehearsal;
    const { recovery = "resend" } = dictionary.policy;
    const [[request], [report]] = [kindsFrom(dictionary, "client"), kindsFrom(dictionary, "venue")];
    const sendReport = async () => (report === undefined ? [] : [await simulator.sessions[0]!.send(report)]);

    // A venue may hold its messages until a TestRequest has been answered.
    const before = await sendReport();
    await until(() => expect(inbox).toHaveLength(before.length));
    tap.isLosing = true;
    const lostReports = await sendReport();
    const lostRequests = request === undefined ? [] : [await send(request)];
    simulator.disconnect();
    await until(() => expect([session.counters.logons, session.state]).toEqual([2, "ready"]));
    const later = await sendReport();

    const isRecovered = recovery !== "none";
    const resent = (messages: Untyped[]) =>
      messages.filter(({ header }) => header.possDupFlag).map(({ header }) => Number(header.msgSeqNum));
    await until(() => {
      expect(inbox.slice(before.length).map(({ header }) => Number(header.msgSeqNum))).toEqual(
        expect.arrayContaining(later),
      );
      expect(resent(inbox)).toEqual(isRecovered ? lostReports : []);
      expect(resent(heard)).toEqual(isRecovered ? lostRequests : []);
    });
    expect(heard).toHaveLength(isRecovered ? lostRequests.length : 0);
    const again = framesOf(tap.sent.slice(1)).map(tagsOf);
    expect(again.some((tags) => tags[35] === "2")).toBe(recovery === "resend" && report !== undefined);
    if (recovery === "next-expected") expect(again[0]![789]).toBe(String(lostReports[0] ?? 2));
    expect(invalidFrames(rehearsal)).toEqual([]);
  });

  it("refuses a message of an unknown type with a valid message, where it has one", async () => {
    const notices: string[] = [];
    const rehearsal = await rehearse(id, { reportSeconds: Infinity, onNotice: (text) => notices.push(text) });
    const { dictionary, session, tap, until } = rehearsal;
    const logon = tagsOf(framesOf(tap.sent)[0]!);
    const headerTags = dictionary.headers.client.members.map(({ field }) => field.tag).filter((tag) => tag in logon);
    const header = headerTags.map((tag) => `${tag}=${tag === 34 ? session.nextOutbound : logon[tag]}`);
    tap.connection!.write(frame(`35=ZZ|${header.join("|")}`, dictionary.beginString));

    await until(() => expect(notices.join()).toContain("ZZ"));
    const hasReject = dictionary.messages.some((m) => /^[3j]$/.test(m.msgType) && senderOf(m, "venue") === "venue");
    if (!hasReject && dictionary.policy.onError !== "logout") return;
    const refusal = await until(() => {
      const found = framesOf(tap.received)
        .map(tagsOf)
        .find((tags) => /^[35j]$/.test(tags[35]!));
      expect(found).toBeDefined();
      return found!;
    });
    const layout = dictionary.messages.find((m) => m.msgType === refusal[35] && senderOf(m, "venue") === "venue")!;
    if (layout.members.some(({ field }) => field.tag === 58)) expect(refusal[58]).toMatch(/MsgType|ZZ/);
    if (dictionary.policy.onError === "logout") expect(refusal[35]).toBe("5");
    expect(invalidFrames(rehearsal, ["venue"])).toEqual([]);
  });
});
