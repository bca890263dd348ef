import { MsgType, Tag } from "../../../../../src/fix/tags.js";
import type { LoggedMessage } from "../../../logs/logged-message.js";
import { valueOf } from "../../../logs/wire-fields.js";

/** The standard's types that always refuse something; the last two a request for market data or for a quote. */
const REJECTS = new Set([MsgType.Reject, MsgType.BusinessMessageReject, MsgType.OrderCancelReject, "Y", "AG"]);

/** For the other types, the values with which the standard has them refuse. */
const REFUSALS = new Map<string, Readonly<Record<number, RegExp>>>([
  [MsgType.ExecutionReport, { [Tag.ExecType]: /^8$/, [Tag.OrdStatus]: /^8$/ }],
  [MsgType.Logout, { [Tag.SessionStatus]: /^([35-9]|10)$/ }],
  [MsgType.OrderMassCancelReport, { [Tag.MassCancelResponse]: /^0$/ }],
  [MsgType.TradeCaptureReport, { [Tag.TrdRptStatus]: /^1$/, [Tag.ExecType]: /^8$/ }],
  [MsgType.TradeCaptureReportAck, { [Tag.TrdRptStatus]: /^1$/, [Tag.ExecType]: /^8$/ }],
  [MsgType.TradeCaptureReportRequestAck, { [Tag.TradeRequestStatus]: /^2$/ }],
  [MsgType.QuoteStatusReport, { [Tag.QuoteStatus]: /^5$/ }],
  [MsgType.MassQuoteAcknowledgement, { [Tag.QuoteStatus]: /^5$/ }],
  [MsgType.AllocationInstructionAck, { [Tag.AllocStatus]: /^[125]$/ }],
  [MsgType.PositionMaintenanceReport, { [Tag.PosMaintStatus]: /^2$/ }],
  [MsgType.RequestForPositionsAck, { [Tag.PosReqStatus]: /^2$/ }],
  [MsgType.RegistrationInstructionsResponse, { [Tag.RegistStatus]: /^R$/ }],
  [MsgType.SecurityDefinition, { [Tag.SecurityResponseType]: /^5$/ }],
  [MsgType.UserResponse, { [Tag.UserStatus]: /^[34]$/ }],
]);

export function isRejection({ msgType = "", layout, wire }: LoggedMessage): boolean {
  if (REJECTS.has(msgType) || /Reject(ed|ion)?$/.test(layout?.kind ?? "")) return true;
  return Object.entries(REFUSALS.get(msgType) ?? {}).some(([tag, values]) => values.test(valueOf(wire, +tag) ?? ""));
}
