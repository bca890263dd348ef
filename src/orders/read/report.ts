// What an ExecutionReport says, from FIX 4.0 to 5.0 SP2.
import type { Values } from "../../fix/layout.js";
import { ExecType, OrdStatus } from "../../fix/tags.js";
import type { Decimal } from "../../text/decimal.js";
import type { Shape } from "./shape.js";
import { asDecimal, asText, realId } from "./values.js";

export type ReportEvent =
  | "pending-new"
  | "new"
  | "fill"
  | "bust"
  | "correction"
  | "pending-cancel"
  | "canceled"
  | "pending-replace"
  | "replaced"
  | "rejected"
  | "expired"
  | "done-for-day"
  | "stopped"
  | "suspended"
  | "restated"
  | "status"
  | "other";

export interface Report {
  readonly event: ReportEvent;
  readonly clOrdId: string | undefined;
  readonly origClOrdId: string | undefined;
  /** Absent also where the venue wrote a placeholder. */
  readonly orderId: string | undefined;
  readonly execId: string | undefined;
  readonly ordStatus: string | undefined;
  readonly orderQty: Decimal | undefined;
  readonly cumQty: Decimal | undefined;
  readonly side: string | undefined;
  readonly symbol: string | undefined;
  /** It tells of one leg of a multileg order. */
  readonly isLeg: boolean;
  /** Its status and quantities are the order's as it now stands. */
  readonly isRunningTotal: boolean;
}

const ExecTransType = { Cancel: "1", Correct: "2", Status: "3" } as const;
export const INDIVIDUAL_LEG = "2";

const EVENTS = new Map<string | undefined, ReportEvent>([
  [OrdStatus.New, "new"],
  [OrdStatus.DoneForDay, "done-for-day"],
  [OrdStatus.Canceled, "canceled"],
  [OrdStatus.Replaced, "replaced"],
  [OrdStatus.PendingCancel, "pending-cancel"],
  [OrdStatus.Stopped, "stopped"],
  [OrdStatus.Rejected, "rejected"],
  [OrdStatus.Suspended, "suspended"],
  [OrdStatus.PendingNew, "pending-new"],
  [OrdStatus.Expired, "expired"],
  [OrdStatus.PendingReplace, "pending-replace"],
  [ExecType.Restated, "restated"],
]);

/** Fields are read in place and not by `textAt`, where the engine would have to look each one up anew. */
export function readReport(shape: Shape, message: Values, header: Values): Report {
  const { at, is } = shape;
  return {
    event: eventOf(shape, message, header),
    clOrdId: asText(message[at.ClOrdID ?? ""]),
    origClOrdId: asText(message[at.OrigClOrdID ?? ""]),
    orderId: realId(asText(message[at.OrderID ?? ""])),
    execId: asText(message[at.ExecID ?? ""]),
    ordStatus: asText(message[at.OrdStatus ?? ""]),
    orderQty: asDecimal(asText(message[at.OrderQty ?? ""])),
    cumQty: asDecimal(asText(message[at.CumQty ?? ""])),
    side: asText(message[at.Side ?? ""]),
    symbol: asText(message[at.Symbol ?? ""]),
    isLeg: is.leg?.(message, header) ?? asText(message[at.MultiLegReportingType ?? ""]) === INDIVIDUAL_LEG,
    isRunningTotal: is.runningTotal?.(message, header) ?? true,
  };
}

export function isPending(eventOrStatus: string | undefined): boolean {
  return (
    eventOrStatus === "pending-cancel" ||
    eventOrStatus === "pending-replace" ||
    eventOrStatus === OrdStatus.PendingCancel ||
    eventOrStatus === OrdStatus.PendingReplace
  );
}

function eventOf(shape: Shape, message: Values, header: Values): ReportEvent {
  const { at, is } = shape;
  const transType = asText(message[at.ExecTransType ?? ""]);
  const execType = asText(message[at.ExecType ?? ""]);
  const ordStatus = asText(message[at.OrdStatus ?? ""]);
  const isStatus = transType === ExecTransType.Status || execType === ExecType.OrderStatus;
  if (is.bust?.(message, header) ?? (transType === ExecTransType.Cancel || execType === ExecType.TradeCancel))
    return "bust";
  if (is.correction?.(message, header) ?? (transType === ExecTransType.Correct || execType === ExecType.TradeCorrect))
    return "correction";
  if (is.fill?.(message, header) ?? (!isStatus && isFill(shape, message, execType, ordStatus))) return "fill";
  if (is.status?.(message, header) ?? isStatus) return "status";
  if (is.canceled?.(message, header) === true) return "canceled";
  return EVENTS.get(execType === undefined || isFillType(execType) ? ordStatus : execType) ?? "other";
}

function isFillType(type: string | undefined): boolean {
  return type === OrdStatus.PartiallyFilled || type === OrdStatus.Filled;
}

function isFill({ at }: Shape, message: Values, execType: string | undefined, ordStatus: string | undefined): boolean {
  if (execType === ExecType.Trade) return true;
  // FIX 4.0 has no ExecType, and a fill that comes while a request is pending has that status.
  const type = execType ?? (isPending(ordStatus) || ordStatus === OrdStatus.Stopped ? OrdStatus.Filled : ordStatus);
  if (!isFillType(type)) return false;
  const lastQty = asText(message[at.LastQty ?? ""]);
  return lastQty === undefined ? execType !== undefined : Number(lastQty) !== 0;
}
