/** What the standard lets a field hold beside its listed values. `words` completes "must be …". */
export const UNIONS = {
  Reserved100Plus: { shape: /^0*[1-9]\d{2,}$/, words: "a whole number from 100" },
  Reserved1000Plus: { shape: /^0*[1-9]\d{3,}$/, words: "a whole number from 1000" },
  Reserved4000Plus: { shape: /^0*(?:[4-9]\d{3}|[1-9]\d{4,})$/, words: "a whole number from 4000" },
  Tenor: { shape: /^[DWMY]0*[1-9]\d*$/, words: "a tenor such as M3" },
  Qty: { shape: /^-?(?:\d+(?:\.\d*)?|\.\d+)$/, words: "a number" },
  Int: { shape: /^-?\d+$/, words: "a whole number" },
} as const;

export type Union = keyof typeof UNIONS;
