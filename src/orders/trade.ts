import type { Decimal } from "../text/decimal.js";
import type { Time } from "../text/time.js";

/** One shape for a trade, from an ExecutionReport or a TradeCaptureReport of any version. Values are as on the wire. */
export interface Trade {
  /** The venue's id of the trade. A bust or a correction has the id of the trade that it changes. */
  readonly id: string;
  /** A bust has the values that it takes back, and a correction the new ones. */
  readonly event: "fill" | "correction" | "bust";
  readonly side: string;
  readonly quantity: Decimal;
  readonly price: Decimal;
  /** Symbol (55), or else SecurityID (48). */
  readonly symbol: string | undefined;
  readonly time: Time | undefined;
  readonly account: string | undefined;
  readonly clOrdId: string | undefined;
  readonly orderId: string | undefined;
  readonly tradeDate?: Time;
  readonly currency?: string;
  /** TrdMatchID (880), which both parties get. */
  readonly matchId?: string;
  /** A venue may report a multileg fill as a whole, leg by leg, or both ways. Book only one of the two. */
  readonly multileg?: "strategy" | "leg";
  readonly legs?: readonly TradeLeg[];
  /** Every side, where the report has more than one. */
  readonly sides?: readonly TradeSide[];
  /** On a bust or a correction: the id of that report, and the trade as it stood, if it was seen. */
  readonly reportId?: string;
  readonly previous?: Trade;
}

export interface TradeLeg {
  readonly symbol: string | undefined;
  readonly side: string | undefined;
  readonly quantity: Decimal | undefined;
  readonly price: Decimal | undefined;
}

export interface TradeSide {
  readonly side: string | undefined;
  readonly account: string | undefined;
  readonly clOrdId: string | undefined;
  readonly orderId: string | undefined;
}
