const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Palette = Record<keyof typeof CODES, (text: string) => string>;

/** Colours for a stream: none unless it is a terminal and `NO_COLOR` is unset. */
export function paletteFor(stream: { readonly isTTY?: boolean }): Palette {
  const isOn = stream.isTTY === true && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb";
  const painter = (code: number) => (text: string) => (isOn ? `\x1b[${code}m${text}\x1b[0m` : text);
  return Object.fromEntries(Object.entries(CODES).map(([name, code]) => [name, painter(code)])) as Palette;
}
