// Reads a file of SPAN risk arrays in a process of its own, and prints what it cost: <reader> <file>
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createInterface } from "node:readline";
import type { RecordResult } from "venuec/runtime";
import { type AnyRecord, createReader, read } from "venuec/venues/cme-span-expanded";

export interface Reading {
  records: number;
  /** Over some fields of every record, to show that the readers agree. */
  checksum: number;
  /** Processor time of all threads, which other load on the machine disturbs less than it does the clock. */
  seconds: number;
  peakMegabytes: number;
}

interface RiskArray {
  readonly productCode: string | undefined;
  readonly strikePrice: number | undefined;
  readonly arrayValues: readonly (number | undefined)[];
}

const totals = { records: 0, checksum: 0 };
// Every record is stored here, so that the compiler cannot skip building it.
const recent: RiskArray[] = [];

function consume(record: RiskArray) {
  recent[totals.records++ & 15] = record;
  totals.checksum += record.productCode!.length + record.strikePrice! + record.arrayValues[6]!;
}

const text = (line: string, from: number, to: number) => line.slice(from - 1, to).trim() || undefined;

function integer(line: string, from: number, to: number, signAt?: number) {
  const digits = text(line, from, to);
  if (digits === undefined) return undefined;
  return signAt !== undefined && line[signAt - 1] === "-" ? -Number(digits) : Number(digits);
}

function decimal(line: string, from: number, to: number, decimals: number, signAt?: number) {
  const value = integer(line, from, to, signAt);
  return value === undefined ? undefined : value / 10 ** decimals;
}

function arrayValues(line: string, count: number) {
  const values = [];
  for (let at = 55; at < 55 + 6 * count; at += 6) values.push(integer(line, at, at + 4, at + 5));
  return values;
}

/** The same fields as the generated reader gives, with no checks and with decimals as floats. */
function slice(line: string): RiskArray & Record<string, unknown> {
  const [exchange, productCode, underlyingProductCode] = [text(line, 3, 5), text(line, 6, 15), text(line, 16, 25)];
  const [productType, optionRight, futuresMonth] = [text(line, 26, 28), text(line, 29, 29), text(line, 30, 35)];
  const [futuresDay, optionMonth, optionDay] = [text(line, 36, 37), text(line, 39, 44), text(line, 45, 46)];
  if (line.startsWith("81")) {
    return {
      exchange,
      productCode,
      underlyingProductCode,
      productType,
      optionRight,
      futuresMonth,
      futuresDay,
      optionMonth,
      optionDay,
      strikePrice: integer(line, 48, 54),
      arrayValues: arrayValues(line, 9),
      highPrecisionSettlementPrice: integer(line, 109, 122),
      highPrecisionOnly: text(line, 123, 123),
    };
  }
  return {
    exchange,
    productCode,
    underlyingProductCode,
    productType,
    optionRight,
    futuresMonth,
    futuresDay,
    optionMonth,
    optionDay,
    strikePrice: integer(line, 48, 54, 119),
    arrayValues: arrayValues(line, 7),
    compositeDelta: decimal(line, 97, 101, 4, 102),
    impliedVolatility: decimal(line, 103, 110, 6),
    settlementPrice: integer(line, 111, 117, 118),
    currentDelta: decimal(line, 120, 124, 4, 125),
    currentDeltaFlag: text(line, 126, 126),
    startOfDayPrice: integer(line, 127, 133, 134),
    impliedVolatilityExponent: integer(line, 135, 136, 137),
    contractValueFactor: decimal(line, 138, 151, 7),
    contractValueFactorExponent: integer(line, 152, 153, 154),
    strikeValueFactor: decimal(line, 155, 168, 7),
    strikeValueFactorExponent: integer(line, 169, 170, 171),
  };
}

const linesOf = (file: string) => createInterface({ input: createReadStream(file, "latin1"), crlfDelay: Infinity });

function consumeLine(line: string) {
  if (line[0] === "8") consume(slice(line));
}

function consumeResult(result: RecordResult<AnyRecord>) {
  if (!result.ok) throw new Error(result.problems[0]!.message);
  const { message } = result;
  if (message.kind === "FirstRiskArray" || message.kind === "SecondRiskArray") consume(message);
}

const readers: Record<string, (file: string) => Promise<unknown>> = {
  async generated(file) {
    for await (const result of read(createReadStream(file))) consumeResult(result);
  },
  async pushed(file) {
    const reader = createReader();
    for await (const chunk of createReadStream(file)) reader.push(chunk).forEach(consumeResult);
    reader.end().forEach(consumeResult);
  },
  async iterated(file) {
    for await (const line of linesOf(file)) consumeLine(line);
  },
  events: (file) => once(linesOf(file).on("line", consumeLine), "close"),
};

const [name = "", file = ""] = process.argv.slice(2);
const start = process.cpuUsage();
await readers[name]!(file);
const { user, system } = process.cpuUsage(start);
const seconds = (user + system) / 1e6;
console.log(
  JSON.stringify({
    ...totals,
    seconds,
    peakMegabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
  } satisfies Reading),
);
