import { FRAMING_TAGS, Tag } from "../../../../../src/fix/tags.js";
import type { LoggedMessage } from "../../../logs/logged-message.js";
import { type Row, explain } from "../../../logs/rows.js";
import { readable } from "./fix-card.js";
import type { Glance } from "./log.js";

const IDS = [Tag.ClOrdID, Tag.OrderID, Tag.TradeReportID, Tag.BusinessRejectRefID, Tag.QuoteID, Tag.MDReqID];
const MOST_FIELDS = 4;

/** The few fields by which an engineer knows a message. */
export function glanceAt(message: LoggedMessage): Glance {
  const { rows } = explain(message);
  const rowOf = (tag: number): Row | undefined => rows.find((row) => row.tag === tag);
  const shown = (tag: number): string | undefined => rowOf(tag)?.meaning ?? rowOf(tag)?.value;
  const price = shown(Tag.Price);
  const deal =
    Number(shown(Tag.LastQty)) > 0
      ? [shown(Tag.Side), shown(Tag.LastQty), shown(Tag.Symbol), `at ${shown(Tag.LastPx) ?? "?"}`]
      : [shown(Tag.Side), shown(Tag.OrderQty), shown(Tag.Symbol) ?? shown(Tag.SecurityID), price && `at ${price}`];
  const refused = rowOf(Tag.RefSeqNum) && `Of number ${shown(Tag.RefSeqNum)}`;
  const changed = rowOf(Tag.OrigClOrdID) && `Of ${shown(Tag.OrigClOrdID)}`;
  const parts = [
    shown(Tag.ExecType) ?? shown(Tag.CxlRejReason) ?? refused ?? changed,
    shown(Tag.RefTagID),
    shown(Tag.Text),
    deal.filter(Boolean).join(" "),
  ].filter(Boolean);
  return {
    time: message.time?.slice("2026-03-02T".length, "2026-03-02T14:30:00.000".length) ?? "",
    id: readable(IDS.map(shown).find(Boolean) ?? ""),
    summary: readable((parts.length > 0 ? parts : firstFields(message, rows)).join(" · ")),
  };
}

function firstFields(message: LoggedMessage, rows: readonly Row[]): string[] {
  const [header] = message.decoder.headersOf(message);
  return rows
    .filter(({ tag }) => tag !== undefined && !FRAMING_TAGS.has(tag) && header!.ownerOf(tag) === undefined)
    .slice(0, MOST_FIELDS)
    .map(({ tag, name, meaning, value }) => `${name ?? tag} ${meaning ?? value}`);
}
