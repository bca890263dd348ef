// A small format with a rule of each kind, and a valid line of each record.
const integer = { type: "integer", required: true };
const date = { type: "date", pattern: "YYYYMMDD", required: true };

export const POSITIONS = {
  protocol: "records",
  delimiter: ",",
  sign: "leading",
  nullDates: true,
  order: ["Header", "Account", "Ladder", "Position"],
  enums: { Kind: { Future: "F", Option: "O" } },
  records: {
    Position: {
      type: "P",
      under: "Account",
      fields: {
        Isin: { required: true, limits: { form: "isin" } },
        Kind: { required: true, enum: "Kind", property: "product" },
        Strike: { type: "decimal", required: { Kind: "Option" }, forbidden: { Kind: "F" }, limits: { above: 0 } },
        Long: integer,
        Short: integer,
        Net: integer,
        Traded: { ...date, nullable: false },
        Settles: date,
      },
      rules: [
        { must: { Net: { equals: { difference: ["Long", "Short"] } } } },
        { must: { value: { days: ["Traded", "Settles"] }, max: 3 }, ifPresent: true },
      ],
    },
    Ladder: {
      type: "L",
      under: "Account",
      fields: {
        Cap: integer,
        Currencies: { repeat: 2, limits: { form: "currency" }, distinct: "Currencies" },
        Rungs: {
          repeat: 3,
          numberedBy: "Level",
          fields: { Level: integer, Size: integer },
          rules: [{ must: { Size: { max: { field: "Cap" } } } }],
        },
      },
    },
    Account: {
      type: "A",
      fields: {
        Id: { required: true },
        Opened: { ...date, ignored: true },
        Owner: { fields: { Name: {}, Country: { required: { Name: { present: true } } } } },
      },
    },
    Header: { type: "H", role: "header", fields: { Day: date } },
  },
};

export const FILE = {
  header: "H,20270305",
  account: "A,X1,20200101,Ann,ZA",
  position: "P,GB0002634946,O,12.5,9,4,5,20270305,20270308",
  ladder: "L,10,USD,GBP,1,5,2,10",
};
