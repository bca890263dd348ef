import type { SessionEvent } from "../../../../src/session/events.js";

/** What somebody who watches the simulator wants to know of an event, if anything. */
export function noticeOf(event: SessionEvent): string | undefined {
  switch (event.type) {
    case "logon":
      return "logged on";
    case "connect-failed":
      return `nobody answers at ${event.address} yet`;
    case "disconnected":
      return `disconnected: ${event.error.message}`;
    case "reset":
      return "the sequence numbers start again";
    case "gap":
      return `messages ${event.from} to ${event.to} are missing, and were asked for`;
    case "lost":
      return `messages ${event.from} to ${event.to} are lost`;
    case "unconfirmed":
      return `messages from ${event.messages[0]!.seqNum} may not have arrived, and will not be resent`;
    case "paused":
      return event.error && "stopped until a Logon numbered 1";
    case "resending":
      return `resending ${event.from} to ${event.to}`;
    case "invalid":
      return `message ${event.seqNum ?? "without a number"}: ${event.problems.map(({ message }) => message).join("; ")}`;
    case "rejected":
      return `rejected our message ${event.refSeqNum}: ${event.text ?? "no reason given"}`;
    default:
      return undefined;
  }
}
