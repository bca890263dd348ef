// The little that a session knows of application messages, all of it from the standard.
import type { Field } from "../../fix/field.js";
import type { Layout, Values } from "../../fix/layout.js";
import { layoutOf } from "../../fix/message-layout.js";
import type { Reason } from "../../fix/problem.js";
import { MsgType, Tag } from "../../fix/tags.js";
import type { Inbound } from "./inbound.js";

/** Of an order, a list, a quote, a mass of orders and a cross. */
const CANCELS: ReadonlySet<string> = new Set(["F", "K", "Z", "q", "u"]);
/** OrderMassActionRequest, with its MassActionType "cancel orders". */
const MASS_ACTION = { msgType: "CA", tag: 1373, cancel: "3" };
/** A fill, a partial fill, a trade, and a trade's correction and cancellation. */
const TRADE_EXEC_TYPES: ReadonlySet<unknown> = new Set(["1", "2", "F", "G", "H"]);
/** ListID, AllocID, IOIID, AdvId, and the ids of a cross, a confirmation and a registration, after the usual ones. */
const ID_TAGS: readonly number[] = [Tag.TradeReportID, Tag.ClOrdID, Tag.QuoteID, 66, 70, 23, 2, 548, 664, 513];
const REQUEST_ID = /(Req|Request)ID$/;
/** After these a value is absent, or is not of its property's type. */
const BREAKS_TYPE: ReadonlySet<Reason> = new Set([
  "invalid-msg-type",
  "required-tag-missing",
  "incorrect-data-format",
  "tag-without-value",
]);

export function textOf(message: Values, tag: number): string | undefined {
  const value = message[layoutOf(message)?.byTag(tag)?.property ?? ""];
  return value === undefined ? undefined : String(value);
}

export function isCancel(message: Values): boolean {
  const msgType = message["msgType"] as string;
  return (
    CANCELS.has(msgType) || (msgType === MASS_ACTION.msgType && textOf(message, MASS_ACTION.tag) === MASS_ACTION.cancel)
  );
}

export function reportsTrade({ msgType, message }: Inbound): boolean {
  if (msgType !== MsgType.ExecutionReport) return msgType === MsgType.TradeCaptureReport;
  const hasQuantity = Number(textOf(message!, Tag.LastQty)) > 0;
  const isAmendment = ["1", "2"].includes(textOf(message!, Tag.ExecTransType)!);
  return hasQuantity || isAmendment || TRADE_EXEC_TYPES.has(textOf(message!, Tag.ExecType));
}

/** The ids by which a message names itself, the most telling first. */
export function idsOf(message: Values): { readonly tag: number; readonly value: string }[] {
  const layout = layoutOf(message);
  if (layout === undefined) return [];
  const requestIds = layout.fields.filter(({ spec }) => REQUEST_ID.test(spec.name));
  const isRequired = ({ spec }: Field): boolean => spec.required === true;
  const tagsOf = (fields: Field[]): number[] => fields.map(({ tag }) => tag);
  const own = layout.msgType === MsgType.ExecutionReport ? [Tag.ExecID] : tagsOf(requestIds.filter(isRequired));
  return [...new Set([...own, ...ID_TAGS, ...tagsOf(requestIds)])].flatMap((tag) => {
    const value = textOf(message, tag);
    return value === undefined ? [] : [{ tag, value }];
  });
}

/** Whether a message that breaks a rule is still what its class's type says. */
export function fitsItsClass({ problems, message, layout, header }: Inbound, headerLayout: Layout): boolean {
  if (layout === undefined || problems.some(({ reason }) => BREAKS_TYPE.has(reason))) return false;
  return hasListedValues(layout, message!) && hasListedValues(headerLayout, header);
}

function hasListedValues(layout: Layout, values: Values): boolean {
  return layout.fields.every(({ property, entry, allowed, spec, format }) => {
    const value = values[property];
    if (value === undefined) return true;
    if (entry !== undefined) return Array.isArray(value) && value.every((each: Values) => hasListedValues(entry, each));
    if (spec.constant !== undefined) return value === spec.constant;
    return allowed === undefined || format === "decimal" || [value].flat().every((each) => allowed.has(each as string));
  });
}
