import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { desk } from "../session/support/desk.js";
import { corpus, lacksCorpus } from "../support/environment.js";
import { play } from "./play.js";
import { matches } from "./script.js";
import { runSuite } from "./suite.js";

const TOO_LONG = "2m_BodyLengthValueNotCorrect.def";

describe.skipIf(lacksCorpus())("QuickFIX's session scripts", () => {
  it.each([
    ["fix40", 56, [TOO_LONG]],
    ["fix42", 58, [TOO_LONG]],
    ["fix44", 59, [TOO_LONG]],
    ["fix50sp2", 60, [TOO_LONG, "2r_UnregisteredMsgType.def"]],
  ])("pass for %s, all %i but the excepted", async (version, count, excepted) => {
    const dictionary = join(corpus, "standard/quickfix", `${version.toUpperCase()}.xml`);
    const results = await runSuite(join(corpus, "acceptance", version), dictionary);
    expect(results).toHaveLength(count);
    expect(results.filter(({ failure, exception }) => failure !== undefined && exception === undefined)).toEqual([]);
    expect(results.filter(({ exception }) => exception !== undefined).map(({ name }) => name)).toEqual(excepted);
  });
});

describe("the runner", () => {
  const soh = (text: string) => text.replaceAll("|", "\x01");
  const logon = "iCONNECT\nI8=FIX.4.4|35=A|34=1|49=TW|52=<TIME>|56=ISLD|98=0|108=30|\n";
  const reply = "E8=FIX.4.4|35=A|34=1|49=ISLD|52=00000000-00:00:00|56=TW|98=0|108=30|\n";

  it("passes a script that the acceptor follows", async () => {
    await expect(play(soh(logon + reply), desk.venue, "TW")).resolves.toBeUndefined();
  });

  it.each([
    ["a wrong value", logon + reply.replace("108=30", "108=31"), /line 3: expected .*108=31/],
    ["a message where a disconnection is due", `${logon}eDISCONNECT`, /line 3: expected a disconnection/],
    ["a disconnection where a message is due", logon.replace("49=TW", "49=XX") + reply, /but got a disconnection/],
  ])("fails at %s", async (_, script, failure) => {
    await expect(play(soh(script), desk.venue, "TW")).rejects.toThrow(failure);
  });

  it.each([
    ["35=3|45=2|58=One|", "35=3|58=Other|45=2|", true],
    ["35=3|45=2|58=One|", "35=3|45=2|", false],
    ["35=3|45=2|", "35=3|45=2|371=5|", false],
    ["453=2|448=A|452=1|448=B|452=2|", "453=2|448=B|452=1|448=A|452=2|", false],
  ])("holds %s against %s", (expected, actual, isMatch) => {
    expect(matches(soh(expected), soh(actual))).toBe(isMatch);
  });
});
