import * as expanded from "venuec/venues/cme-span-expanded";
import * as paris from "venuec/venues/cme-span-paris";
import * as standard from "venuec/venues/cme-span-standard";
import { describe, expect, it } from "vitest";
import { fieldsOf, line, reasonsOf, text } from "./lines.js";

const header = (format: string) => `0 ACME  20270305SF 1630202703051745${format}NY`;

describe("the type 0 record", () => {
  it.each([
    ["expanded", expanded, "U2"],
    ["Paris", paris, "UP"],
    ["standard", standard, "U2"],
  ])("takes the defaults of a short line in the %s format", (_, { decode }, fileFormat) => {
    expect(fieldsOf(decode(header(fileFormat)))).toEqual({
      ...{
        kind: "ExchangeComplexHeader",
        exchangeComplex: "ACME",
        businessDate: "2027-03-05",
        settlementOrIntraday: "S",
      },
      ...{ fileIdentifier: "F", businessTime: "16:30", fileCreationDate: "2027-03-05", fileCreationTime: "17:45" },
      ...{ fileFormat, grossNetIndicator: "N", limitOptionValueFlag: "Y", businessFunction: "CLR" },
      ...{
        clearingOrCustomerCode: "C",
        clearingOrCustomerAcronym: "CUST",
        accountTypeCode: "H",
        accountTypeAcronym: "HEDGE",
      },
      ...{ performanceBondClassCode: "1", performanceBondClassAcronym: "CORE" },
      ...{ maintenanceOrInitialCode: "M", maintenanceOrInitialAcronym: "MAINT" },
    });
  });

  it("defaults a clearing account to normal, and reads nulls as blanks", () => {
    const record = fieldsOf(expanded.decode(line({ 1: header("U2"), 51: "A\0\0\0\0\0\0\0\0" })));
    expect(record).toMatchObject({
      clearingOrCustomerAcronym: "CLR",
      accountTypeCode: "N",
      accountTypeAcronym: "NRML",
    });
  });

  it("keeps a default in an edit, so a code and its acronym change together", () => {
    const { message } = expanded.decode(line({ 1: header("U2"), 59: "M" })) as {
      message: expanded.ExchangeComplexHeader;
    };
    const edit = (changes: object) => new expanded.ExchangeComplexHeader({ ...message, ...changes }, message.source);
    expect(edit({ accountTypeCode: "S" }).validate()).toMatchObject([{ path: "accountTypeAcronym" }]);
    expect(
      fieldsOf(expanded.decode(edit({ accountTypeCode: "S", accountTypeAcronym: "SPEC" }).encode())),
    ).toMatchObject({
      accountTypeCode: "S",
      accountTypeAcronym: "SPEC",
    });
  });

  it("shows when the file is of a sister format", () => {
    expect(reasonsOf(expanded.readAll(header("UP")))).toEqual(["wrong-format fileFormat"]);
    expect(reasonsOf(paris.readAll(header("U2")))).toEqual(["wrong-format fileFormat"]);
    expect(reasonsOf(standard.readAll(`${header("U2")}\n1 CBT  01`))).toContain("wrong-format businessDate");
  });
});

describe("the expanded format", () => {
  const contract = { 3: "ACM", 6: "OZ", 16: "Z", 26: "OOF", 29: "P", 30: "202706", 39: "202705W2", 48: "0000145" };

  it("reads a wide risk array, with the strike's sign far from its digits", () => {
    const values = "00000001+00000002-00000003+00000004-00000005+00000006-12345678+";
    const record = line({
      1: "84",
      ...contract,
      55: values,
      118: "04321-",
      124: "00250000",
      132: "0000391+",
      140: "-",
      156: "02-",
    });
    expect(fieldsOf(expanded.decode(record))).toMatchObject({
      ...{
        kind: "SecondWideRiskArray",
        optionMonth: "202705",
        optionDay: "W2",
        strikePrice: -145,
        compositeDelta: "-0.4321",
      },
      ...{
        arrayValues: [1, -2, 3, -4, 5, -6, 12345678],
        impliedVolatility: "0.250000",
        settlementPrice: 391,
        impliedVolatilityExponent: -2,
      },
    });
  });

  it("picks a layout by its method, and will not write one layout as another", () => {
    expect(fieldsOf(expanded.decode(line({ 1: "4 GOLD", 9: "11", 11: "SPOT", 21: "0000250" })))).toMatchObject({
      kind: "BasisRiskCharge",
      basisRiskChargeRate: 250,
    });
    const spread = { 1: "6 ALL0001", 10: "0012550", 17: "ACM GOLD  0010000A" };
    expect(fieldsOf(expanded.decode(line(spread))).creditRate).toBe("1.2550");
    expect(fieldsOf(expanded.decode(line({ ...spread, 101: "F" }))).creditAmount).toBe("125.50");
    const charges = new expanded.DeliveryCharges({ combinedCommodity: "GOLD", deliveryChargeMethod: "11" });
    expect(charges.validate()).toMatchObject([{ reason: "value-incorrect", path: "deliveryChargeMethod" }]);
  });

  it("joins a tier's months with its day codes, which lie elsewhere in the line", () => {
    const record = line({
      1: "3 GOLD",
      9: "10",
      11: "01202703202703",
      25: "02202704999999",
      69: "100011001350",
      81: "01150215",
    });
    expect(fieldsOf(expanded.decode(record)).tiers).toEqual([
      { tierNumber: 1, startMonth: "202703", endMonth: "202703", startDay: "01", endDay: "15" },
      { tierNumber: 2, startMonth: "202704", endMonth: "999999", startDay: "02", endDay: "15" },
    ]);
  });

  it("sees a cut between a loss and its sign", () => {
    const file = `${header("U2")}\n${line({ 1: "81", ...contract, 55: "00012-".repeat(9) })}`;
    expect(reasonsOf(expanded.readAll(file))).toEqual([]);
    expect(reasonsOf(expanded.readAll(file.slice(0, -1)))).toEqual(["cut-short arrayValues[8]"]);
    // A line that has its ending is whole, and a zero needs no sign.
    expect(reasonsOf(expanded.readAll(`${file.slice(0, -1)}\n`))).toEqual([]);
    expect(reasonsOf(expanded.readAll(`${file.slice(0, -3)}00`))).toEqual([]);
  });

  it("reads a spread that ends after its second leg", () => {
    const { creditRate, legs } = fieldsOf(expanded.decode("6 BND00010425000ACM LONG  0010000AACM MID   0012500B"));
    expect([creditRate, legs.length, legs[1].deltaPerSpread]).toEqual(["42.5000", 2, "1.2500"]);
  });

  it("keeps columns that a later version adds", () => {
    const record = `${line({ 1: "T EUREUSD$0001085000", 30: "NEW" })}\n`;
    const result = expanded.decode(record);
    expect(fieldsOf(result).multiplier).toBe("1.085000");
    expect(text(expanded.writeAll([expanded.decode(`${header("U2")}\n`), result]))).toBe(`${header("U2")}\n${record}`);
  });
});

describe("the standard and Paris formats", () => {
  it.each([
    [
      standard,
      "101270305F 2703051745U",
      { kind: "ExchangeHeader", exchangeCode: "01", businessDate: "2027-03-05", accountTypeCode: "H" },
    ],
    [
      standard,
      line({ 1: "2GLDGC GCCGCP", 65: "1$X" }),
      {
        products: [{ productCode: "GC" }, { contractType: "C" }, { contractType: "P" }],
        riskExponent: 1,
        currencyCode: "$",
        rest: "X",
      },
    ],
    [
      standard,
      line({ 1: "3GLD02", 7: "27060000150", 69: "100011001350" }),
      { kind: "IntracommodityRates", breakMonth: "2706", spreadRate1: 150, speculatorRatio: "1.350" },
    ],
    [standard, "3GLD1001202703202706", { kind: "IntracommodityTiers", tiers: [{ tierNumber: 1, endMonth: "202706" }] }],
    [
      standard,
      line({ 1: "4GLD03", 7: "00000100000020", 59: "2703" }),
      { kind: "DeliveryRates", outrightChargeRate: 20, deliveryMonth: "2703" },
    ],
    [
      standard,
      line({ 1: "5MET01350100GLDSLV", 73: "0110" }),
      { speculatorRatio: "1.35", hedgerRatio: "1.10", combinedCommodities: ["GLD", "SLV"] },
    ],
    [
      standard,
      "6MET0100065GLD01A01SLV02B01",
      { creditRate: 65, legs: [{ spreadSide: "A" }, { combinedCommodity: "SLV", deltaPerSpread: 2 }] },
    ],
    [
      standard,
      `8101GCC27062705001950${"00012-".repeat(8)}00007+`,
      { strikePrice: 1950, arrayValues: [...Array(8).fill(-12), 7] },
    ],
    [
      standard,
      "8201GCC27062705001950anything",
      { kind: "SecondRiskArray", productCode: "GC", optionMonth: "2705", strikePrice: 1950, rest: "anything" },
    ],
    [
      standard,
      "CGLD  07anything",
      { kind: "TierSpread", combinedCommodity: "GLD", spreadPriority: 7, rest: "anything" },
    ],
    [standard, "R01GC anything", { kind: "CommodityRedefinition", rest: "01GC anything" }],
    [
      standard,
      line({ 1: "6MET0100065GLD01A01SLV02B01", 44: "02PLT087500YN  N03", 79: "04" }),
      {
        ...{ kind: "ScanningSpread", targetExchangeCode: "02", targetCombinedCommodity: "PLT" },
        ...{ gainAllowance: "87.500", targetRequired: "N", targetDeltaPerSpread: 3 },
        legs: [{ required: "Y" }, { required: "N" }],
      },
    ],
    [
      standard,
      line({ 1: "6MET0100065GLD01A01SLV02B01", 44: "03120000", 79: "20" }),
      { kind: "TieredSpread", legs: [{ tierNumber: 3 }, { tierNumber: 12 }] },
    ],
    [standard, line({ 1: "6MET0100065GLD01A01", 79: "01" }), { kind: "IntercommoditySpread", spreadMethod: "01" }],
    [
      paris,
      line({ 1: "82MNPPXA", 18: "FCE", 30: "OOP  C", 45: "202706", 54: "000000007500002anything" }),
      { underlyingProductCode: "FCE", strikePrice: 750000, strikePriceLocator: 2, rest: "anything" },
    ],
    [
      paris,
      line({ 1: "83MNPPXA", 30: "OOP  P", 45: "202706", 54: "000000007500002anything" }),
      { kind: "ThirdRiskArray", productCode: "PXA", optionRight: "P", strikePrice: 750000, rest: "anything" },
    ],
    [paris, "33FCE anything", { kind: "LiquidationRiskParameters", rest: "FCE anything" }],
    [paris, "66ALL anything", { kind: "LiquidationRiskSpread", rest: "ALL anything" }],
    [
      standard,
      line({ 1: "B01GC2706", 16: "00150000", 65: "010000270528" }),
      { baseVolatility: "0.150000", deltaScalingFactor: "1.0000", expirationDate: "2027-05-28" },
    ],
    [
      paris,
      "T EUREUSD$00000092154",
      { toCurrency: "EUR", fromCurrency: "USD", multiplier: 9215, multiplierLocator: 4 },
    ],
    [
      paris,
      line({ 1: "2 MNP FCE   0EURE", 23: "LFCE", 36: "STOCK000000000001001", 57: "PXA", 69: "OOS" }),
      {
        algorithm: "L",
        products: [{ contractValueFactor: 100, contractValueFactorLocator: 1 }, { productType: "OOS" }],
      },
    ],
    [
      paris,
      line({ 1: "6 INDEX0001", 12: "00007502", 20: "MNP FCE   00000101A", 39: "MNP AEX   00000251B" }),
      {
        commodityGroup: "INDEX",
        creditRateLocator: 2,
        legs: [{ deltaPerSpread: 10 }, { combinedCommodity: "AEX", spreadSide: "B" }],
      },
    ],
    [
      paris,
      line({ 1: "81MNPPXA", 30: "OOP  C", 45: "202706", 54: "0000000075000023", 70: "00001250-".repeat(7) }),
      { strikePrice: 750000, strikePriceLocator: 2, arrayValueLocator: 3, arrayValues: Array(7).fill(-1250) },
    ],
    [
      paris,
      line({ 1: "B MNPPXA", 18: "OOP", 77: "000504", 127: "003004- " }),
      { interestRate: -50, dividendYield: 300 },
    ],
  ])("reads record %# of the tables", ({ decode }, record, fields) => {
    expect(fieldsOf(decode(record))).toMatchObject(fields);
  });
});
