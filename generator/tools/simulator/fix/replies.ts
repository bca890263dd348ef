import { ExecType, MsgType, OrdStatus, Subscription, Tag } from "../../../../src/fix/tags.js";
import type { Outline } from "./build/builder.js";
import { FRESH_ID, type Fields, oneOf, only, textOf } from "./build/fields.js";
import { asText } from "./build/wording.js";
import type { Refusal } from "./orders/refusals.js";

export interface Reply extends Outline {
  readonly msgType: string;
}

/** Nearly every status and result of the standard says "accepted" with 0. */
const ACCEPTED = 0;
const QUOTE_CANCELED = oneOf(17, 4);
const READY_TO_TRADE = 17;
const SESSION_OPEN = 2;
/** UserStatus (926) by UserRequestType (924): logged in, not logged in, password changed. */
const USER_STATUSES: Readonly<Record<string, number>> = { 1: 1, 2: 2, 3: 5 };

const reply = (msgType: string, preferred: Fields = {}, ifRequired: Fields = {}): Reply => ({
  msgType,
  preferred,
  ifRequired,
});

/** What the standard answers to each request that needs no memory. A reply that the venue lacks is left out. */
const REPLIES = new Map<string, (request: Fields) => Reply[]>(
  Object.entries({
    [MsgType.TradeCaptureReport]: () => [
      reply(MsgType.TradeCaptureReportAck, {
        [Tag.TrdRptStatus]: ACCEPTED,
        [Tag.ExecType]: oneOf(ExecType.Trade, OrdStatus.New),
      }),
    ],
    [MsgType.TradeCaptureReportRequest]: () => [
      reply(MsgType.TradeCaptureReportRequestAck, {
        [Tag.TradeRequestResult]: ACCEPTED,
        [Tag.TradeRequestStatus]: oneOf(ACCEPTED, 1),
      }),
    ],
    [MsgType.RequestForPositions]: () => {
      const found = { [Tag.PosReqResult]: ACCEPTED, [Tag.TotalNumPosReports]: 1 };
      return [
        reply(MsgType.RequestForPositionsAck, { ...found, [Tag.PosReqStatus]: ACCEPTED }),
        reply(MsgType.PositionReport, found),
      ];
    },
    [MsgType.PositionMaintenanceRequest]: (request: Fields) => [
      reply(
        MsgType.PositionMaintenanceReport,
        { [Tag.PosMaintStatus]: ACCEPTED, [Tag.PosMaintResult]: ACCEPTED },
        { [Tag.OrigPosReqRefID]: request[Tag.PosReqID] },
      ),
    ],
    [MsgType.AllocationInstruction]: () => [reply(MsgType.AllocationInstructionAck, { [Tag.AllocStatus]: ACCEPTED })],
    [MsgType.RegistrationInstructions]: () => [
      reply(MsgType.RegistrationInstructionsResponse, { [Tag.RegistStatus]: "A" }),
    ],
    [MsgType.SecurityListRequest]: (request: Fields) =>
      textOf(request, Tag.SubscriptionRequestType) === Subscription.Unsubscribe
        ? []
        : [
            {
              ...reply(MsgType.SecurityList, {
                [Tag.NoRelatedSym]: [{ [Tag.Symbol]: "ACME", ...request }],
                [Tag.TotNoRelatedSym]: 1,
                [Tag.LastFragment]: true,
              }),
              essential: { [Tag.SecurityRequestResult]: ACCEPTED },
            },
          ],
    [MsgType.SecurityDefinitionRequest]: () => [reply(MsgType.SecurityDefinition, { [Tag.SecurityResponseType]: 1 })],
    [MsgType.SecurityStatusRequest]: () => [
      reply(MsgType.SecurityStatus, { [Tag.SecurityTradingStatus]: READY_TO_TRADE }),
    ],
    [MsgType.TradingSessionStatusRequest]: () => [
      reply(MsgType.TradingSessionStatus, { [Tag.TradSesStatus]: SESSION_OPEN }),
    ],
    [MsgType.QuoteRequest]: () => [
      reply(MsgType.Quote, { [Tag.QuoteID]: FRESH_ID, [Tag.BidPx]: "99.75", [Tag.OfferPx]: "100.25" }),
    ],
    [MsgType.Quote]: () => [reply(MsgType.QuoteStatusReport, { [Tag.QuoteStatus]: ACCEPTED })],
    [MsgType.QuoteStatusRequest]: () => [reply(MsgType.QuoteStatusReport, { [Tag.QuoteStatus]: ACCEPTED })],
    [MsgType.QuoteCancel]: () => [reply(MsgType.QuoteStatusReport, { [Tag.QuoteStatus]: QUOTE_CANCELED })],
    [MsgType.MassQuote]: () => [reply(MsgType.MassQuoteAcknowledgement, { [Tag.QuoteStatus]: ACCEPTED })],
    [MsgType.UserRequest]: (request: Fields) => [
      reply(MsgType.UserResponse, {
        [Tag.UserStatus]: USER_STATUSES[Number(textOf(request, Tag.UserRequestType))] ?? 1,
      }),
    ],
    [MsgType.NetworkStatusRequest]: () => [reply(MsgType.NetworkStatusResponse)],
    [MsgType.ApplicationMessageRequest]: () => [reply(MsgType.ApplicationMessageRequestAck)],
  }),
);

/** `undefined` for a type that the table does not know. */
export function repliesTo(msgType: string, request: Fields): Reply[] | undefined {
  return REPLIES.get(msgType)?.(request);
}

const [OTHER, REJECTED] = [99, 1];

/** The standard's own refusal of a request, where it has one. */
export function refusalOf(msgType: string, { cause, text }: Refusal): Reply | undefined {
  const reason = { [Tag.Text]: asText(text) };
  switch (msgType) {
    case MsgType.TradeCaptureReport: {
      const essential = { [Tag.TrdRptStatus]: REJECTED, [Tag.ExecType]: OrdStatus.Rejected };
      const preferred = { ...essential, ...reason, [Tag.TradeReportRejectReason]: OTHER };
      return { ...reply(MsgType.TradeCaptureReportAck, preferred), essential: only(essential, [Tag.TrdRptStatus]) };
    }
    case MsgType.TradeCaptureReportRequest: {
      const preferred = { ...reason, [Tag.TradeRequestResult]: OTHER };
      return { ...reply(MsgType.TradeCaptureReportRequestAck, preferred), essential: { [Tag.TradeRequestStatus]: 2 } };
    }
    case MsgType.MarketDataRequest: {
      // Duplicate MDReqID, and insufficient bandwidth.
      const code = cause === "duplicateId" ? "1" : cause === "throttled" ? "2" : undefined;
      return reply(MsgType.MarketDataRequestReject, { ...reason, [Tag.MDReqRejReason]: code });
    }
    default:
      return undefined;
  }
}
