import type {
  AnyRecord,
  CombinedContract,
  Contract,
  ContractExpiry,
  IntercontractSpread,
  IntercontractTiers,
  LegSpread,
  MonthTiers,
  PositionSplitAllocation,
  PromptDateCharges,
  Series,
  StrategySpread,
} from "venuec/venues/ice-span-csv";

export interface Position {
  readonly contractCode: string;
  readonly contractType: string;
  readonly expiry: string;
  /** In ticks; 0 for a future. */
  readonly strike: number;
  readonly quantity: number;
}

export interface Combined {
  readonly record: CombinedContract;
  readonly monthTiers: MonthTiers["tiers"][number][];
  readonly intercontractTiers: IntercontractTiers["tiers"][number][];
  readonly legSpreads: LegSpread[];
  readonly promptDateCharges: PromptDateCharges["charges"][number][];
  readonly strategySpreads: StrategySpread[];
}

export interface RiskArray {
  readonly combined: Combined;
  readonly contract: Contract;
  readonly expiry: ContractExpiry;
  readonly series: Series;
}

/** An array file with its hierarchy made explicit. */
export interface Arrays {
  readonly pairedScenarios: Map<number, number>;
  readonly splits: PositionSplitAllocation[];
  readonly spreads: IntercontractSpread[];
  readonly byProduct: Map<string, RiskArray>;
}

export function productKey(contractCode: string, contractType: string, expiry: string, strike = 0): string {
  return [contractCode, contractType, expiry, strike].join(" ");
}

export function keyOf({ contractCode, contractType, expiry, strike }: Position): string {
  return productKey(contractCode, contractType, expiry, strike);
}

/** Takes the records of a file that was read without a problem, so each lies under the one that it belongs to. */
export function loadArrays(records: Iterable<AnyRecord>): Arrays {
  const arrays: Arrays = {
    pairedScenarios: new Map(),
    splits: [],
    spreads: [],
    byProduct: new Map(),
  };
  const open: { exchange?: string; combined?: Combined; contract?: Contract; expiry?: ContractExpiry } = {};
  const above = <Level extends keyof typeof open>(level: Level): NonNullable<(typeof open)[Level]> => {
    const found = open[level];
    if (found === undefined) throw new Error(`A record comes before its ${level}`);
    return found;
  };
  for (const record of records) {
    switch (record.kind) {
      // Names and descriptions. A position that needs a conversion or a mapped type is refused when it is margined.
      case "FileHeader":
      case "MarginGroup":
      case "ContractTypeMapping":
      case "CurrencyConversion":
      case "Currency":
        break;
      case "Scenario":
        arrays.pairedScenarios.set(record.scenarioNumber, record.pairedScenarioNumber);
        break;
      case "IntercontractSpread":
        arrays.spreads.push(record);
        break;
      case "PositionSplitAllocation":
        arrays.splits.push(record);
        break;
      case "Exchange":
        if (open.exchange !== undefined) throw new Error("This example margins the contracts of one exchange");
        open.exchange = record.exchangeCode;
        break;
      case "CombinedContract":
        open.combined = {
          record,
          monthTiers: [],
          intercontractTiers: [],
          legSpreads: [],
          promptDateCharges: [],
          strategySpreads: [],
        };
        break;
      case "MonthTiers":
        above("combined").monthTiers.push(...record.tiers);
        break;
      case "LegSpread":
        above("combined").legSpreads.push(record);
        break;
      case "PromptDateCharges":
        above("combined").promptDateCharges.push(...record.charges);
        break;
      case "IntercontractTiers":
        above("combined").intercontractTiers.push(...record.tiers);
        break;
      case "StrategySpread":
        above("combined").strategySpreads.push(record);
        break;
      case "Contract":
        open.contract = record;
        break;
      case "ContractExpiry":
        open.expiry = record;
        break;
      case "Series":
        addArray(arrays, {
          combined: above("combined"),
          contract: above("contract"),
          expiry: above("expiry"),
          series: record,
        });
        break;
      default:
        record satisfies never;
    }
  }
  return arrays;
}

function addArray({ byProduct }: Arrays, array: RiskArray): void {
  const { contract, expiry, series } = array;
  const key = productKey(contract.contractCode, series.contractType, expiry.expiryDate, series.strikePrice);
  if (byProduct.has(key)) throw new Error(`The file has two risk arrays for ${key}`);
  byProduct.set(key, array);
}
