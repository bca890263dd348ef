import { withoutConnectionSecrets } from "../../src/stores/postgres/address.js";
import { printable } from "../../src/text/printable.js";
import { OutputError } from "../emit/output.js";
import { UsageError } from "./usage-error.js";

/** Whether the user or the system caused the error, so that its message is enough. Any other is a bug in venuec. */
export function isExpected(error: unknown): error is Error {
  return error instanceof UsageError || error instanceof OutputError || (error instanceof Error && "syscall" in error);
}

export function showFailure({ message }: Error): void {
  console.error(`venuec: ${withoutConnectionSecrets(message).split("\n").map(printable).join("\n")}`);
}
