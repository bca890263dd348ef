// The words by which an entry is found.
import type { SearchEntry } from "../script-data.js";

const WORD = /\p{Lu}{2,}s(?!\p{Ll})|\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}]+|\d+/gu;

/** FIX's own abbreviations, where the word is not just longer. */
const SPELT_OUT = new Map(
  Object.entries({
    Acct: "account",
    Alloc: "allocation",
    Amt: "amount",
    Avg: "average",
    Bt: "beat",
    Ccy: "currency",
    Cl: "client",
    Comp: "company",
    Cum: "cumulative",
    Cxl: "cancel",
    Dup: "duplicate",
    Exec: "execution",
    Inst: "instruction",
    Int: "interval",
    MD: "market data",
    Mkt: "market",
    Msg: "message",
    No: "number",
    Num: "number",
    Ord: "order",
    Orig: "original",
    Pos: "position",
    Poss: "possible",
    Px: "price",
    Qty: "quantity",
    Ref: "reference",
    Rej: "reject",
    Req: "request",
    Rpt: "report",
    Seq: "sequence",
    Settl: "settlement",
    Trd: "trade",
  }),
);

/** `ClOrdID` is found by `clordid`, `ordid`, `ord` and `id`. */
export function termsOf(text: string): string[] {
  return text.split(/\s+/).flatMap((name) => {
    const words = name.match(WORD) ?? [];
    return [...new Set([name, ...words, ...words.slice(1).map((_, index) => words.slice(index + 1).join(""))])];
  });
}

/** `client order id` for ClOrdID. */
export function spelledOut(name: string): string {
  return (name.match(WORD) ?? []).map((word) => SPELT_OUT.get(word) ?? word.toLowerCase()).join(" ");
}

/** `ioc` for ImmediateOrCancel. */
export function initialsOf(name: string): string {
  const words = name.match(WORD) ?? [];
  return words.length < 3 ? "" : words.map((word) => word[0]!.toLowerCase()).join("");
}

/** `35=D` is also found by `D`, and `54=1` by `Side=1`, `Side=Buy` and `side buy`. */
export function documentOf({ kind, venue, code, name, owner, ownerCode = "", doc }: SearchEntry, id: number): object {
  return {
    id,
    name,
    doc,
    alias: `${spelledOut(name)} ${initialsOf(name)}`,
    code: kind === "venue" ? venue : `${code}\n${code.slice(code.indexOf("=") + 1)}`,
    context: `${owner}\n${ownerCode}`,
  };
}
