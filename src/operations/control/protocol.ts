import { relative, resolve } from "node:path";

/** The most that macOS takes. Node cuts a longer path short without a word. */
const MAX_PATH_BYTES = process.platform === "linux" ? 107 : 103;

/** What `venuec control` asks: one line of JSON, answered by one. */
export type ControlRequest =
  | { readonly action: "status"; readonly name?: string | undefined }
  | { readonly action: "pause"; readonly name: string; readonly text?: string | undefined }
  | { readonly action: "resume" | "reset" | "ping" | "add" | "remove"; readonly name: string }
  | { readonly action: "numbers"; readonly name: string; readonly nextInbound?: number; readonly nextOutbound?: number }
  | { readonly action: "resend"; readonly name: string; readonly from: number; readonly to?: number | undefined }
  | { readonly action: "switch"; readonly name: string; readonly endpoint: string };

export type ControlAnswer<Status> =
  | { readonly ok: true; readonly sessions: readonly Status[]; readonly milliseconds?: number | undefined }
  | { readonly ok: false; readonly error: string };

/** The path in a form that a socket's address can hold, and that Node cannot take for a port. */
export function socketAddress(path: string): string {
  if (process.platform === "win32")
    throw new RangeError("The control socket is a Unix socket, which Node lacks on Windows.");
  const address = [resolve(path), `./${relative(".", path)}`].find((each) => Buffer.byteLength(each) <= MAX_PATH_BYTES);
  if (address === undefined) throw new RangeError(`The path of a socket is at most ${MAX_PATH_BYTES} bytes: ${path}`);
  return address;
}
