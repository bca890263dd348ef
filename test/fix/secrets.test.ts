import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { scratchFolders } from "../support/environment.js";
import { frame, show } from "../support/wire.js";
import { compileDesk } from "./desk.js";

const { decode, Logon } = await compileDesk(scratchFolders()(), {
  header: { $replace: true, SenderCompID: "optional", Token: "optional" },
  fields: { Token: { tag: 9001, type: "String", secret: true }, Pin: { tag: 9002, type: "String", secret: true } },
  messages: {
    Logon: { fields: { Text: "optional", NoPartyIDs: { fields: { PartyID: "required", Pin: "optional" } } } },
  },
});

const LOGON = "35=A|49=ME|98=0|108=30|";
const printed = (value: unknown) => `${inspect(value, { depth: null })} ${JSON.stringify(value)}`;

describe("a printed Logon", () => {
  it.each([
    ["a password", `${LOGON}553=me|554=hunter2`],
    ["raw data", `${LOGON}95=7|96=hunter2`],
    ["a secret in the header", "35=A|9001=hunter2|98=0|108=30"],
    ["a secret in an entry", `${LOGON}453=1|448=P|9002=hunter2`],
    ["a secret that the dictionary does not list", `${LOGON}925=hunter2`],
    ["a password that has run into another field", `${LOGON}58=hello554=hunter2`],
    ["the password of an invalid Logon", "35=A|9001=hunter2|98=x|554=hunter2"],
  ])("hides %s", (_, body) => {
    const result = decode(frame(body), { unknownTags: "keep" });
    const message = result.message ?? result.partial;
    const text = [result, message, message.header, message.parties].map(printed).join();
    expect(text).toContain("***");
    // Data would be printed as numbers, of which 104 is the first.
    expect(text).not.toMatch(/hunter2|104/);
  });

  it("shows the rest, and keeps the password for its reader and for the wire", () => {
    const { message } = decode(frame(`${LOGON}553=me|554=hunter2`));
    expect(JSON.parse(JSON.stringify(message))).toEqual({
      ...{ kind: "Logon", msgType: "A", header: { senderCompId: "ME" } },
      ...{ encryptMethod: 0, heartBtInt: 30, username: "me", password: "***" },
    });
    expect(message.password).toBe("hunter2");
    expect(show(message.encode())).toContain("|554=hunter2|");
  });
});

describe("the mask", () => {
  it("is not sent as a password that came back from JSON", () => {
    const json = JSON.stringify(decode(frame(`${LOGON}554=hunter2`)).message);
    expect(Logon.from(JSON.parse(json)).problems).toMatchObject([
      { tag: 554, message: expect.stringMatching(/is the mask/) },
    ]);
  });

  it.each(["554=***", "95=3|96=***", "453=1|448=P|9002=***"])("is read from a log as %s, but not sent", (field) => {
    expect(() => decode(frame(LOGON + field)).message.encode()).toThrow(/is the mask \*\*\*/);
  });

  it("is not sent in a tag that the dictionary does not list", () => {
    expect(() => decode(frame(`${LOGON}925=***`), { unknownTags: "keep" }).message.encode()).toThrow(
      /cannot be written/,
    );
  });
});
