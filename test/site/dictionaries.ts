// Small dictionaries whose every fact the site's tests can state.

export const acme = {
  format: 1,
  title: "Acme order entry",
  extends: "venuec:fix44",
  session: {
    heartbeat: { min: 5, max: 60 },
    resetOnLogon: "forbidden",
    rateLimit: { messages: 10, seconds: 1 },
    notes: "Logon opens at 07:00.",
  },
  fields: { SelfTradeType: { tag: 7928, type: "Char", values: { CancelNewest: "N", CancelOldest: "O" } } },
  messages: {
    NewOrderSingle: {
      type: "D",
      from: "client",
      doc: "Enters an order.",
      header: { OnBehalfOfCompID: "optional" },
      fields: {
        ClOrdID: { required: true, maxLength: 12, notes: "Unique for the day." },
        NoPartyIDs: { fields: { PartyID: "required", PartyRole: { required: true, values: [1, 3] } } },
        OrdType: { required: true, values: ["Market", "Limit"] },
        Price: { required: { OrdType: "Limit" }, erratum: "The table calls it optional." },
        Side: { required: true, values: ["Buy", "Sell"] },
        SelfTradeType: "optional",
        Text: "optional",
      },
    },
    SecurityDefinition: { type: "d", from: "venue", fields: { Symbol: "required" } },
    TestRequest: { from: "venue" },
  },
};

export const bolt = {
  format: 1,
  title: "Bolt order entry",
  extends: "venuec:fix42",
  fields: { Urgency: { tag: 7928, type: "Int" } },
  messages: {
    NewOrderSingle: {
      type: "D",
      from: "client",
      fields: { ClOrdID: "required", Price: "required", Side: { values: ["Buy"] }, Urgency: "optional" },
    },
    SecurityDefinition: { type: "d", from: "venue", fields: { Symbol: "optional" } },
  },
};

export const trades = {
  format: 1,
  protocol: "records",
  title: "Trade file",
  typeAt: { from: 1, to: 1 },
  enums: { Direction: { Bought: "B", Sold: "S" } },
  records: {
    Trade: {
      type: "T",
      length: 45,
      fields: {
        Direction: { from: 2, to: 2, enum: "Direction", required: true },
        Quantity: { from: 3, to: 7, type: "integer", required: true },
        Pin: { from: 8, to: 11, secret: true },
        Account: { from: 38, to: 45, example: "ABCDEFGH" },
      },
    },
  },
};

/** Text that would end or escape a tag, an attribute, a script, a template, a string or a comment. */
export const TRAP = `</script><script>globalThis.sprung=1</script><img src=x onerror="globalThis.sprung=1">'"{{this}}{{{x}}}*/globalThis.sprung=1/*\`\${globalThis.sprung=1}\`\\-->`;

const prose = (where: string) => ({
  doc: `${where} ${TRAP}`,
  notes: `${where} note ${TRAP}`,
  erratum: `${where} erratum ${TRAP}`,
});

export const trapFix = {
  format: 1,
  title: `Title ${TRAP}`,
  version: `Version ${TRAP}`,
  extends: "venuec:fix44",
  ...prose("Venue"),
  session: prose("Session"),
  fields: { [`Name ${TRAP}`]: { tag: 9001, type: "String", values: { [`Value ${TRAP}`]: TRAP }, ...prose("Field") } },
  messages: {
    [`Order ${TRAP}`]: {
      type: "D",
      from: "client",
      ...prose("Message"),
      fields: { [`Name ${TRAP}`]: { required: true, ...prose("Member") }, Text: { required: true, example: TRAP } },
    },
  },
};

export const trapRecords = {
  format: 1,
  protocol: "records",
  title: `Records ${TRAP}`,
  typeAt: { from: 1, to: 1 },
  records: {
    Line: {
      type: "<",
      ...prose("Record"),
      fields: { [`Column ${TRAP}`]: { from: 2, to: 300, required: true, example: TRAP, ...prose("Column") } },
    },
  },
};

/** Takes orders and answers them. */
export const desk = {
  format: 1,
  title: "Desk order entry",
  extends: "venuec:fix44",
  orders: { unique: { ClOrdID: "day" } },
  fields: { DeskPin: { tag: 9100, type: "String", secret: true } },
  messages: {
    Logon: { fields: { Password: "optional", DeskPin: "optional" } },
    NewOrderSingle: {
      type: "D",
      from: "client",
      fields: {
        ClOrdID: "required",
        Symbol: "required",
        Side: { required: true, values: ["Buy", "Sell"] },
        OrderQty: "required",
        Price: "required",
      },
    },
    ExecutionReport: {
      type: "8",
      from: "venue",
      fields: {
        OrderID: "required",
        ClOrdID: "required",
        ExecID: "required",
        ExecType: { required: true, values: ["New", "Trade", "Rejected"] },
        OrdStatus: { required: true, values: ["New", "PartiallyFilled", "Filled", "Rejected"] },
        LastQty: "optional",
        LastPx: "optional",
        CumQty: "required",
        LeavesQty: "required",
        Text: "optional",
      },
    },
  },
};

/** Starts with a header that has no type. */
export const prices = {
  format: 1,
  protocol: "records",
  title: "Price file",
  typeAt: { from: 1, to: 1 },
  records: {
    Header: {
      role: "header",
      fields: {
        Day: { from: 1, to: 8, type: "integer", required: true },
        Count: { from: 9, to: 11, type: "integer", required: true, countsRecords: true },
      },
    },
    Quote: {
      type: "Q",
      fields: {
        Price: { from: 2, to: 6, type: "integer", sign: 7, required: true },
        Size: { from: 8, to: 10, type: "integer", required: true },
        Moves: { from: 13, to: 14, type: "integer", repeat: 3, doc: "Those of scenarios 10 to 12." },
      },
    },
  },
};
