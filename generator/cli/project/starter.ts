// The files that `init` writes. They are text, since they teach through their comments.
import { FORMAT_VERSION } from "../../read/layers.js";

export interface Starter {
  readonly id: string;
  /** As `extends` takes it. */
  readonly base: string;
  readonly kind: "standard" | "fix" | "records";
}

const FIRST_MESSAGES = `
  // The venue's own tags. The standard's come from the base.
  "fields": {
    "SelfTradeType": { "tag": 7928, "type": "Char", "values": { "CancelNewest": "N", "CancelOldest": "O" } }
  },

  // One line for each line of the venue's tables. The header and the session messages come from the base.
  "messages": {
    "NewOrderSingle": {
      "type": "D",
      "from": "client",
      "doc": "Enters an order.",
      "fields": {
        "ClOrdID":       { "required": true, "maxLength": 20, "notes": "Unique for the day." },
        "Symbol":        "required",
        "Side":          { "required": true, "values": ["Buy", "Sell"] },
        "OrderQty":      { "required": true, "min": 1 },
        "OrdType":       { "required": true, "values": ["Market", "Limit"] },
        "Price":         { "required": { "OrdType": "Limit" }, "forbidden": { "OrdType": "Market" } },
        "SelfTradeType": "optional"
      }
    },
    "ExecutionReport": {
      "type": "8",
      "from": "venue",
      "doc": "Says what became of an order.",
      "fields": {
        "OrderID":   "required",
        "ClOrdID":   "required",
        "ExecID":    "required",
        "OrdStatus": { "required": true, "values": ["New", "PartiallyFilled", "Filled", "Canceled", "Rejected"] },
        "CumQty":    "required",
        "LastPx":    { "required": { "OrdStatus": ["PartiallyFilled", "Filled"] } },
        "Text":      "optional"
      }
    }
  }`;

const BODIES: Readonly<Record<Starter["kind"], string>> = {
  standard: FIRST_MESSAGES,
  fix: `
  // Only what differs from the base, or what it cannot say.
  "messages": {
    // "NewOrderSingle": {
    //   "from": "client",
    //   "fields": { "ClOrdID": { "maxLength": 20 }, "Price": { "required": { "OrdType": "Limit" } } }
    // }
  }`,
  records: `
  // Only what differs from the base.
  "records": {
    // "Position": { "type": "PO", "fields": { "Account": { "from": 3, "to": 12, "required": true } } }
  }`,
};

/** `schemas` is the path to the folder of JSON Schemas, which give an editor its completions. */
export function starterDictionary({ id, base, kind }: Starter, schemas: string): string {
  return `{
  "$schema": ${JSON.stringify(`${schemas}/${kind === "records" ? "records." : ""}schema.json`)},
  "format": ${FORMAT_VERSION},
  "id": ${JSON.stringify(id)},
  "extends": ${JSON.stringify(base)},
${BODIES[kind]}
}
`;
}

export function starterConfig({ id }: Starter, schemas: string): string {
  return `{
  "$schema": ${JSON.stringify(`${schemas}/config.schema.json`)},
  "dictionaries": [${JSON.stringify(`dictionaries/${id}.json`)}],
  "out": "generated"
}
`;
}
