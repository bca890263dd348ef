import type { ControlRequest } from "../../../src/operations/control/protocol.js";
import { didYouMean } from "../../../src/text/suggest.js";
import { listOf, quoteValue } from "../../../src/text/wording.js";
import { positiveInteger } from "../arguments.js";
import { UsageError } from "../usage-error.js";

type Action = ControlRequest["action"];

export interface ActionFlags {
  readonly nextInbound?: number;
  readonly nextOutbound?: number;
  readonly text?: string;
}

/** Each action's words after its name, and what it does. */
export const ACTIONS: Readonly<Record<Action, readonly [usage: string, help: string]>> = {
  status: ["[session]", "show the state and the numbers"],
  pause: ["<session>", "log out and stay out"],
  resume: ["<session>", "log on again, and go on with a delivery that has stopped"],
  numbers: ["<session>", "show the numbers, or set those of a paused session"],
  reset: ["<session>", "start both numbers again at 1"],
  ping: ["<session>", "send a TestRequest, and time the answer"],
  resend: ["<session> <from> [to]", "ask the peer to send these messages again"],
  switch: ["<session> <endpoint>", "go on at the endpoint of this name"],
  add: ["<session>", "open a session that the sessions file has gained"],
  remove: ["<session>", "log out and release the store"],
};

export function requestOf(word: string, words: readonly string[], { text, ...numbers }: ActionFlags): ControlRequest {
  if (!Object.hasOwn(ACTIONS, word)) {
    const known = Object.keys(ACTIONS);
    throw new UsageError(
      `There is no action ${quoteValue(word)}. ${didYouMean(word, known) ?? `The actions are ${listOf(known, "and")}.`}`,
    );
  }
  const action = word as Action;
  const usage = ACTIONS[action][0].split(" ");
  if (words.length > usage.length || words.length < usage.filter((each) => each.startsWith("<")).length) {
    throw new UsageError(`Usage: venuec control <socket> ${action} ${usage.join(" ")}`);
  }
  const sets = Object.keys(numbers).length > 0;
  if (sets && action !== "numbers") throw new UsageError('--next-inbound and --next-outbound are only for "numbers".');
  if (text !== undefined && action !== "pause") throw new UsageError('--text is only for "pause".');
  const [name, first, second] = words as [string, string, string?];
  switch (action) {
    case "pause":
      return { action, name, text };
    case "numbers":
      return sets ? { action, name, ...numbers } : { action: "status", name };
    case "resend":
      return { action, name, from: numberOf(first), to: second === undefined ? undefined : numberOf(second) };
    case "switch":
      return { action, name, endpoint: first };
    default:
      return { action, name };
  }
}

function numberOf(word: string): number {
  try {
    return positiveInteger(word);
  } catch (error) {
    throw new UsageError(`${quoteValue(word)} is not a sequence number. ${(error as Error).message}`);
  }
}
