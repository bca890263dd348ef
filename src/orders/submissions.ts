// TradeCaptureReports in both directions, and the acknowledgements of those that the client submits.
import { ExecType, OrdStatus, Tag } from "../fix/tags.js";
import type { Channel, Envelope } from "./channel.js";
import { breachesOf } from "./history.js";
import { unreadableTrade } from "./problem.js";
import { INDIVIDUAL_LEG } from "./read/report.js";
import { nameOf } from "./read/trade-reader.js";
import { kept, textAt } from "./read/values.js";
import type { Step } from "./step.js";
import type { Booking, TradeBook } from "./trade-book.js";
import type { Trade } from "./trade.js";

/** A trade report that the client sent: a trade, or the bust or correction of one. */
export interface Submission {
  readonly tradeReportId: string;
  readonly state: "unanswered" | "pending" | "accepted" | "rejected";
  readonly trade: Trade;
  /** What the venue said of it. */
  readonly text: string | undefined;
}

export interface SubmissionRecord extends Submission {
  state: Submission["state"];
  text: string | undefined;
  seqNum: number | undefined;
  readonly channel: Channel;
  readonly day: number;
  readonly bookings: readonly Booking[];
}

const TransType = { Cancel: "1", Replace: "2", Reverse: "4", CancelDueToBackOut: "5" } as const;
const ReportType = { Decline: "3", NoWas: "5", Cancel: "6", LockedInTradeBreak: "7" } as const;
const TrdRptStatus = {
  Rejected: "1",
  Canceled: "2",
  PendingNew: "4",
  PendingCancel: "5",
  PendingReplace: "6",
} as const;
const BUSTS = new Set<unknown>([TransType.Cancel, TransType.Reverse, TransType.CancelDueToBackOut]);
const PENDING = new Set<unknown>([TrdRptStatus.PendingNew, TrdRptStatus.PendingCancel, TrdRptStatus.PendingReplace]);

export class Submissions {
  #records: SubmissionRecord[] = [];
  readonly #byId = new Map<Channel, Map<string, SubmissionRecord>>();
  readonly #book: TradeBook;

  constructor(book: TradeBook) {
    this.#book = book;
  }

  get all(): readonly Submission[] {
    return this.#records;
  }

  takeReport(envelope: Envelope, step: Step): void {
    const { from, message, shape } = envelope;
    const answered = from === "venue" ? this.#answered(envelope) : undefined;
    const verdict = from === "venue" ? verdictOf(envelope) : "accepted";
    const event = eventOf(envelope);
    step.event = "trade-report";
    if (answered !== undefined && (verdict !== "accepted" || answered.trade.event === event))
      return this.#answer(envelope, answered, verdict, step);
    if (event === undefined || verdict !== "accepted") return;
    const isLeg =
      shape.is.leg?.(message, envelope.header) ?? textAt(message, shape.at.MultiLegReportingType) === INDIVIDUAL_LEG;
    const { outcome, bookings } = this.#book.take(envelope, event, undefined, isLeg);
    step.isRepeat = outcome === "repeat";
    // A venue may tell of a trade again, as in answer to a request. A client that submits one again breaks its rule.
    if (!step.isRepeat || from === "client") step.problems = breachesOf(envelope);
    if (outcome === "unreadable") step.raise(unreadableTrade());
    else if (from === "client") step.submission = this.#submit(envelope, bookings, step.isRepeat);
    else if (!step.isRepeat) step.trades = bookings.map(({ trade }) => trade);
  }

  takeAcknowledgement(envelope: Envelope, step: Step): void {
    const { channel, shape, message } = envelope;
    const verdict = verdictOf(envelope);
    const record = this.#answered(envelope);
    step.event = "trade-report-answer";
    step.problems = breachesOf(envelope);
    if (record !== undefined) return this.#answer(envelope, record, verdict, step);
    // In a log of a dictionary that names no senders, a report is taken as the venue's until it is answered.
    const id = textAt(message, shape.at.TradeReportID);
    if (id === undefined || verdict !== "rejected") return;
    for (const booking of this.#book.named(nameOf(Tag.TradeReportID, id)))
      if (booking.channel === channel && (booking.trade.reportId ?? id) === id) undo(booking);
  }

  /** A Reject or a BusinessMessageReject, by the number or the id that it names. */
  refuse(envelope: Envelope, seqNum: number | undefined, id: string | undefined, step: Step): void {
    const { channel } = envelope;
    const record =
      (id === undefined ? undefined : this.#byId.get(channel)?.get(id)) ??
      this.#records.findLast((other) => other.channel === channel && seqNum !== undefined && other.seqNum === seqNum);
    if (record?.state === "unanswered") this.#answer(envelope, record, "rejected", step);
  }

  letGo(): void {
    const isKept = ({ channel, day }: SubmissionRecord): boolean => day >= channel.day - 1;
    this.#records = this.#records.filter(isKept);
    for (const records of this.#byId.values())
      for (const [id, record] of records) if (!isKept(record)) records.delete(id);
  }

  #submit(envelope: Envelope, bookings: readonly Booking[], isRepeat: boolean): Submission | undefined {
    const { channel, shape, message, seqNum } = envelope;
    const { trade } = bookings[0]!;
    const tradeReportId = kept(textAt(message, shape.at.TradeReportID)) ?? trade.id;
    if (!this.#byId.has(channel)) this.#byId.set(channel, new Map());
    const records = this.#byId.get(channel)!;
    if (isRepeat) return records.get(tradeReportId);
    const { day } = channel;
    const record = {
      tradeReportId,
      state: "unanswered",
      trade,
      text: undefined,
      seqNum,
      channel,
      day,
      bookings,
    } as const;
    records.set(tradeReportId, record);
    this.#records.push(record);
    return record;
  }

  #answered({ channel, shape: { at }, message }: Envelope): SubmissionRecord | undefined {
    const records = this.#byId.get(channel);
    const named = (property: string | undefined): SubmissionRecord | undefined =>
      records?.get(textAt(message, property) ?? "");
    return named(at.TradeReportID) ?? named(at.TradeReportRefID);
  }

  #answer(envelope: Envelope, record: SubmissionRecord, verdict: Submission["state"], step: Step): void {
    const { channel, shape, message } = envelope;
    step.event = "trade-report-answer";
    step.submission = record;
    // The venue's answer gives the ids by which it will name the trade.
    const names = channel.rulebook.tradeReaderOf(shape).names(message);
    if (verdict !== "rejected") for (const booking of record.bookings) this.#book.addNames(booking, names);
    step.isRepeat = record.state === verdict || record.state === "rejected";
    if (step.isRepeat || (record.state === "accepted" && verdict === "pending")) return;
    if (verdict === "accepted") step.trades = [record.trade];
    if (verdict === "rejected") {
      if (record.state === "accepted" && record.trade.event === "fill")
        step.trades = [{ ...record.trade, event: "bust", previous: record.trade }];
      record.bookings.forEach(undo);
    }
    record.state = verdict;
    record.text = kept(textAt(message, shape.at.Text));
  }
}

function undo(booking: Booking): void {
  if (booking.trade.previous === undefined) booking.isRefused = true;
  else booking.trade = booking.trade.previous;
}

function eventOf({ shape: { at, is }, message, header }: Envelope): Trade["event"] | undefined {
  const transType = textAt(message, at.TradeReportTransType);
  const reportType = textAt(message, at.TradeReportType);
  const execType = textAt(message, at.ExecType);
  const isBust =
    BUSTS.has(transType) ||
    reportType === ReportType.Cancel ||
    reportType === ReportType.LockedInTradeBreak ||
    execType === ExecType.TradeCancel ||
    textAt(message, at.TrdRptStatus) === TrdRptStatus.Canceled;
  if (is.bust?.(message, header) ?? isBust) return "bust";
  const isCorrection =
    transType === TransType.Replace || reportType === ReportType.NoWas || execType === ExecType.TradeCorrect;
  if (is.correction?.(message, header) ?? isCorrection) return "correction";
  return (is.fill?.(message, header) ?? reportType !== ReportType.Decline) ? "fill" : undefined;
}

function verdictOf({ shape: { at, is }, message, header }: Envelope): "accepted" | "pending" | "rejected" {
  const status = textAt(message, at.TrdRptStatus);
  const execType = textAt(message, at.ExecType);
  if (is.rejected?.(message, header) ?? (status === TrdRptStatus.Rejected || execType === OrdStatus.Rejected))
    return "rejected";
  const isPending = PENDING.has(status) || execType === OrdStatus.PendingNew || execType === OrdStatus.Suspended;
  return (is.pending?.(message, header) ?? isPending) ? "pending" : "accepted";
}
