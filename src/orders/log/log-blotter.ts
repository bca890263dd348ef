import type { Values } from "../../fix/layout.js";
import type { Sender } from "../../fix/policy.js";
import { MsgType } from "../../fix/tags.js";
import type { Venue } from "../../fix/venue.js";
import { Blotter } from "../blotter.js";
import type { Channel } from "../channel.js";
import type { OrderRecord } from "../order.js";
import type { Rulebook } from "../read/rulebook.js";
import type { Shape } from "../read/shape.js";
import { asText, kept, textAt } from "../read/values.js";
import { Step } from "../step.js";
import { LoneGap } from "./lone-gap.js";

interface LoggedSession {
  readonly channel: Channel;
  readonly gap: LoneGap;
  readonly parties: readonly [string, string];
  /** Known from the first message that only one side sends. */
  client: string | undefined;
}

/** A blotter for a log, in which only the header tells whose message is whose and of which session. */
export class LogBlotter extends Blotter {
  readonly #venue: Venue;
  readonly #rulebook: Rulebook;
  readonly #sessions = new Map<string, LoggedSession>();
  #last: LoggedSession | undefined;

  constructor(venue: Venue) {
    super();
    this.#venue = venue;
    this.#rulebook = this.rulebookOf(venue);
  }

  /** Takes the next message of the log: a decoded one, or the `partial` of a failed decode. */
  read(message: object, header?: object, sentBy?: Sender): Step {
    const values = message as Values;
    const shape = this.#rulebook.shapeOf(values);
    if (shape === undefined) return this.#passOver();
    const fields = (header ?? values["header"] ?? {}) as Values;
    // Without a TargetCompID the header does not tell the sides apart, and a heartbeat's number would mislead.
    const isSideless = this.#rulebook.headers.venue.TargetCompID === undefined;
    const isReject = shape.layout.msgType === MsgType.Reject;
    const known = senderOf(shape) ?? sentBy ?? (isSideless && isReject ? "venue" : undefined);
    if (known === undefined && isSideless && shape.role === "none") return new Step();
    const at = this.#rulebook.headers[known ?? "venue"];
    let sender = asText(fields[at.SenderCompID ?? ""]) ?? "";
    let target = asText(fields[at.TargetCompID ?? ""]) ?? "";
    if (this.#venue.dialect.policy.identifiedBy === "sub-ids") {
      sender += `\x01${textAt(fields, at.SenderSubID)}`;
      target += `\x01${textAt(fields, at.TargetSubID)}`;
    }
    const session = this.#sessionOf(sender, target);
    if (known !== undefined) session.client ??= kept(known === "client" ? sender : target);
    const from = known ?? (sender === session.client && sender !== target ? "client" : "venue");
    const envelope = session.channel.open(from, shape, values, fields);
    const step = this.takeEnvelope(envelope);
    session.gap.take(envelope, step);
    return step;
  }

  /** A message of an unknown type is in the log, though the engine misses its number. */
  #passOver(): Step {
    const step = new Step();
    this.#last?.gap.ruleOut(step);
    return step;
  }

  #sessionOf(sender: string, target: string): LoggedSession {
    const last = this.#last?.parties;
    if (last?.[0] === sender ? last[1] === target : last?.[0] === target && last[1] === sender) return this.#last!;
    const [one, other] = sender < target ? [sender, target] : [target, sender];
    const key = `${one}\x01${other}`;
    let session = this.#sessions.get(key);
    if (session === undefined) {
      const channel = this.channel(this.#venue);
      const isOpen = (order: OrderRecord): boolean => order.channel === channel && order.state !== "done";
      const gap = new LoneGap(() => (this.orders as OrderRecord[]).filter(isOpen));
      session = { channel, gap, parties: [kept(one), kept(other)], client: undefined };
      this.#sessions.set(key, session);
    }
    return (this.#last = session);
  }
}

/** QuickFIX XML lets either side send anything, but an order is the client's and a report the venue's. */
function senderOf({ layout, role }: Shape): Sender | undefined {
  if (layout.from !== "both") return layout.from;
  if (role === "report" || role === "cancelReject") return "venue";
  return role === "none" || role === "tradeReport" || role === "tradeReportAck" ? undefined : "client";
}
