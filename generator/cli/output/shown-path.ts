import { isAbsolute, relative } from "node:path";
import { printable } from "../../../src/text/printable.js";

/** A path for the terminal: counted from the working folder, if it lies inside. */
export function shownPath(path: string): string {
  const fromHere = isAbsolute(path) ? relative(process.cwd(), path) || "." : path;
  return printable(fromHere.startsWith("..") ? path : fromHere);
}
