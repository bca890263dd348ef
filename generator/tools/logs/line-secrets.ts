import type { RecordLayout } from "../../../src/records/layout.js";
import type { RecordProblem } from "../../../src/records/problem.js";
import { slotsOf } from "../../../src/records/slots.js";
import { MASK, standardMasker } from "../../../src/text/secrets.js";

/** Finds where a line may hold a secret outside the columns that the dictionary gives it. */
export class LineSecrets {
  /** Each layout that has a secret, with the secret's first column. */
  readonly #secretive = new Map<RecordLayout, number>();

  constructor(layouts: readonly RecordLayout[]) {
    for (const layout of layouts) {
      const secret = slotsOf(layout, {}).find(({ field }) => field.spec.secret === true);
      if (secret !== undefined) this.#secretive.set(layout, secret.field.from);
    }
  }

  hasSecret(layout: RecordLayout): boolean {
    return this.#secretive.has(layout);
  }

  /** How many characters at the start of the line are safe to show; `undefined` if all are. */
  safeLength(text: string, layout: RecordLayout | undefined, isValid: boolean): number | undefined {
    const isFixed = layout?.format.delimiter === undefined;
    if (layout !== undefined && this.#secretive.has(layout))
      return isFixed && isOutOfColumns(text, layout, this.#secretive.get(layout)!) ? (layout.type?.to ?? 0) : undefined;
    const isSound = isValid && (!isFixed || text.length <= layout!.length);
    const starts = [this.#fixSecretAt(text, isSound), ...(isSound ? [] : this.#recordsBehindPrefix(text))];
    const found = starts.filter((start) => start !== undefined);
    return found.length === 0 ? undefined : Math.min(...found);
  }

  #fixSecretAt(text: string, isSound: boolean): number | undefined {
    if ((isSound && !text.includes("35=")) || !standardMasker.mayHoldSecret(text)) return undefined;
    return Math.min(standardMasker.value(undefined, text).length - MASK.length, text.length);
  }

  #recordsBehindPrefix(text: string): (number | undefined)[] {
    return [...this.#secretive].flatMap(([{ type }, secretFrom]) =>
      (type?.values ?? []).map((code) => {
        let at = text.indexOf(code);
        while (at > 0 && /[A-Za-z]/.test(text[at - 1]!)) at = text.indexOf(code, at + 1);
        return at >= 0 && text.length - at >= secretFrom ? at + code.length : undefined;
      }),
    );
  }
}

/** A field that was not padded draws the start of the secret into its own columns, and the line then ends early. */
function isOutOfColumns(text: string, layout: RecordLayout, secretFrom: number): boolean {
  const fields = slotsOf(layout, {}).map(({ field }) => field);
  const { length } = text.trimEnd();
  const endsEarly = fields.some(
    ({ spec, type, from, to }) => spec.required === true && length < (type === "text" ? from : to),
  );
  const before = fields.find(({ type, to }) => type === "text" && to === secretFrom - 1);
  const runsOn = before !== undefined && /\S +\S+$/.test(text.slice(before.from - 1, before.to));
  return endsEarly || runsOn || length > layout.length;
}

export function withoutQuote(problem: RecordProblem): RecordProblem {
  const found = problem.found === undefined ? undefined : MASK;
  return { ...problem, found, message: problem.message.replace(/"(?:[^"\\]|\\.)*"/g, MASK) };
}
