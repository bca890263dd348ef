import type { Arrivals } from "../inbound/arrivals.js";
import type { InboundSequence } from "../inbound/inbound-sequence.js";
import type { Inbound } from "../messages/inbound.js";
import type { WriterParts } from "../outbound/message-writer.js";
import type { Series } from "../series.js";
import type { LogonFields } from "../setup/logon-fields.js";

/** What outlasts a connection. Each part owns its state, and the protocol can only ask it to change that. */
export interface SessionParts extends WriterParts {
  readonly inbound: InboundSequence;
  readonly arrivals: Arrivals;
  readonly series: Series;
  readonly logonFields: LogonFields;
  /** Answers with a BusinessMessageReject. */
  refuse(inbound: Inbound, reason: number, text: string, tag?: number): void;
}
