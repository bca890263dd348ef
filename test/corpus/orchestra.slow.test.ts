import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { compileFix, generateInto, typeErrors } from "../support/compile.js";
import { corpus, lacks, lacksCorpus, scratchFolders } from "../support/environment.js";
import { sortedFields } from "../support/wire.js";

const scratch = scratchFolders();
const bench = join(corpus, "../bench");

describe.skipIf(lacksCorpus())("the FIX Trading Community's Orchestra files", () => {
  it.each(["FIXTSession", "OrchestraFIX42", "OrchestraFIX44", "TradingDigitalAssets"])(
    "%s compiles and passes tsc",
    async (name) => {
      expect(typeErrors([await generateInto(scratch(), join(corpus, "standard/orchestra", `${name}.xml`))])).toEqual(
        [],
      );
    },
  );

  it.skipIf(lacks(`the messages in ${bench}`, existsSync(bench)))(
    "decode FIX 4.4 as QuickFIX's dictionary does",
    async () => {
      const orchestra = await compileFix(join(corpus, "standard/orchestra/OrchestraFIX44.xml"));
      const quickFix = await compileFix(join(corpus, "standard/quickfix/FIX44.xml"));
      const lines = readdirSync(bench)
        .filter((name) => name.endsWith(".fix"))
        .flatMap((name) => readFileSync(join(bench, name), "latin1").split("\n").filter(Boolean));
      expect(lines).toHaveLength(600);
      for (const bytes of lines.map((line) => Buffer.from(line, "latin1"))) {
        const [ours, theirs] = [orchestra.decode(bytes), quickFix.decode(bytes)];
        expect(ours.problems).toBeUndefined();
        expect({ ...ours.message }).toEqual({ ...theirs.message });
        expect(sortedFields(ours.message.encode())).toEqual(sortedFields(bytes));
      }
    },
  );
});
