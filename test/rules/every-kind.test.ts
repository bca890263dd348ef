import { describe, expect, it } from "vitest";
import { diffDictionaries } from "../../generator/analysis/diff/index.js";
import { sampleValues } from "../../generator/analysis/samples/index.js";
import { toValues } from "../../generator/analysis/samples/wire-values.js";
import { standaloneForm } from "../../generator/analysis/standalone/index.js";
import { breakDemand } from "../support/breaker.js";
import { demandsOf } from "../support/demands.js";
import { scratchFolders } from "../support/environment.js";
import { compileDeal, load } from "./deal.js";
import { KINDS, dictionaryOf } from "./kinds.js";

const scratch = scratchFolders();

describe.each(KINDS)("$says", ({ says, fields, rules, valid, broken }) => {
  let compiled: ReturnType<typeof compileDeal> | undefined;
  const compile = () => (compiled ??= compileDeal(scratch(), dictionaryOf({ fields, rules })));

  it("is checked, in these words", async () => {
    const { problems } = await compile();
    expect(valid.map(problems)).toEqual(valid.map(() => []));
    expect(broken.map(problems)).toEqual(broken.map(() => [says]));
  });

  it("has samples that keep it, and one that breaks it", async () => {
    const { dictionary, deal, module } = await compile();
    for (const fullness of ["minimal", "full"] as const)
      expect(new module.Deal(sampleValues(dictionary, deal, { fullness }).body).validate()).toEqual([]);
    const demand = [...demandsOf(deal)].find(({ rule }) => rule?.text === says)!;
    const { draft } = breakDemand({ dictionary, message: deal, from: "client", inHeader: false }, demand, false)!;
    expect(new module.Deal(toValues(deal, draft.contents)).validate()).toMatchObject([{ message: says }]);
  });

  it("breaks the sender when it is new, and survives an export", async () => {
    const { dictionary, deal } = await compile();
    const messages = dictionary.messages.map((message) => (message === deal ? { ...deal, rules: [] } : message));
    expect(diffDictionaries({ ...dictionary, messages }, dictionary)).toMatchObject([
      { kind: "rule-added", breaking: true },
    ]);
    const { path } = load(scratch(), dictionaryOf({ fields, rules }));
    expect(diffDictionaries(dictionary, load(scratch(), standaloneForm(dictionary, path)!).dictionary)).toEqual([]);
  });
});
