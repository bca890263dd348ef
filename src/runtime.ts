/// <reference lib="es2022" preserve="true" />

// For applications.
export {
  type Rounding,
  addDecimals,
  divideDecimals,
  multiplyDecimals,
  roundToStep,
  subtractDecimals,
} from "./text/arithmetic.js";
export { type Decimal, type DecimalInput, compareDecimals, toDecimal } from "./text/decimal.js";
export type { DecodeOptions } from "./fix/read/decode.js";
export type { EncodeOptions } from "./fix/write/encode.js";
export { type Framed, Framer, type FramerOptions } from "./fix/read/framer.js";
export type { UnknownField } from "./fix/layout.js";
export { type Checked, Message } from "./fix/message.js";
export type { MessageClass } from "./fix/message-layout.js";
export type { Sender, SessionPolicy } from "./fix/policy.js";
export { InvalidMessageError, type Problem, type Reason, sessionRejectReasons } from "./fix/problem.js";
export type { EntryOf } from "./fix/rule-types.js";
export { type Time, type TimeInput, toDate, toEpochNanoseconds, toTimestamp } from "./text/time.js";
export { toLocalDate, toLocalTime, toMonthYear } from "./text/time-local.js";
export type {
  DecodeFailure,
  DecodeResult,
  Decoded,
  PartialFields,
  PartialMessage,
  Venue,
  VenueTypes,
} from "./fix/venue.js";

// For generated code, which states the `runtimeVersion` that it needs.
export {
  compare,
  compareText,
  contains,
  countPresent,
  equalsOneOf,
  hasCountWithin,
  hasEntry,
  hasEntryAt,
  isInRange,
  isOneOf,
  isWithin,
} from "./fix/values/conditions.js";
export { compareTimes, dateOf, daysBetween, isOneOfTimes, secondsBetween } from "./fix/values/instants.js";
export { countEntries, difference, part, product, sum, total } from "./fix/values/operands.js";
export { isSeries } from "./fix/values/series.js";
export { type Dialect, defineDialect } from "./fix/dialect.js";
export { runtimeVersion } from "./fix/runtime-version.js";
export { defineFields } from "./fix/field.js";
export { blank, fill, held } from "./fix/write/fill.js";
export { type Draft, type Layout, defineLayout } from "./fix/layout.js";
export { type MessageLayout, defineMessage } from "./fix/message-layout.js";
export { type History, type OrderRules, defineOrderRules } from "./fix/order-rules.js";
export type { Reader } from "./fix/read/reader.js";
export type { Report } from "./fix/report.js";
export type {
  All,
  Any,
  Contains,
  Has,
  HasAny,
  HasEntry,
  Is,
  Not,
  PresenceRule,
  Rule,
  Whole,
} from "./fix/rule-types.js";
export type { Argument, ValueOf } from "./fix/argument-types.js";
export { type NamedValues, type Open, type OrWire, type WithWire, defineValues } from "./fix/value-types.js";
export { type Decode, defineVenue } from "./fix/venue.js";
export type { Writer } from "./fix/write/writer.js";

// Record formats, for applications.
export type { RecordCodec } from "./records/codec.js";
export { InvalidRecordError, type RecordProblem, type RecordReason } from "./records/problem.js";
export { FileRecord } from "./records/record.js";
export type { RecordReadOptions, RecordReader } from "./records/read/record-reader.js";
export type { RecordWriteOptions, Writable } from "./records/write/record-writer.js";
export type { PartialRecord, RecordFailure, RecordResult, RecordSuccess } from "./records/result.js";
export type { RecordInput } from "./records/read/result-stream.js";
export type { RecordEncoding, RecordSource } from "./records/source.js";

// Record formats, for generated code.
export { defineRecordCodec } from "./records/codec.js";
export { type RecordFormat, type RecordLayout, defineRecordFormat } from "./records/layout.js";
export type { LineCursor } from "./records/read/line-cursor.js";
export { defineRecordMembers } from "./records/member.js";
export type { RuleReport } from "./records/rule-report.js";
export { recordDecimal } from "./records/record.js";
