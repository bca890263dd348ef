import { styleText } from "node:util";

const STYLES = ["bold", "dim", "red", "green", "yellow", "cyan"] as const;

export type Palette = Record<(typeof STYLES)[number], (text: string) => string>;

/** Colours for a stream: none unless it is a terminal and `NO_COLOR` is unset. */
export function paletteFor(stream: { readonly isTTY?: boolean }): Palette {
  const isOn = stream.isTTY === true && !process.env["NO_COLOR"] && process.env["TERM"] !== "dumb";
  const painter = (style: keyof Palette) => (text: string) =>
    isOn ? styleText(style, text, { validateStream: false }) : text;
  return Object.fromEntries(STYLES.map((style) => [style, painter(style)])) as Palette;
}
