// How a venue answers, as it is written: "simulation" in dictionaries/schema.json.
type Scalar = string | number | boolean;

/** A field to repeat: of the request, of its header, or of the order that it is about. */
export interface SourceRepeat {
  request?: string;
  header?: string;
  order?: string;
}

/** Values by field. A list gives choices, of which the first that the message allows is sent. */
export type SourceWording = Record<string, Scalar | Scalar[] | SourceRepeat | null>;

export interface SourceSending {
  send: string;
  fields?: SourceWording;
  while?: Record<string, Scalar>;
  per?: string[];
  most?: number;
}

export type BookAnswer = "orders" | "trades" | "amendTrade";

/** Each letter of `form` stands for a character of the spread's symbol, and the others are written in those letters. */
export interface SourceSpread {
  form: string;
  legs: string[];
  ratios?: string[];
}

export interface SourceSimulation {
  events?: Record<string, SourceWording | null> | null;
  answers?: Record<string, (BookAnswer | SourceSending)[] | null> | null;
  refusal?: SourceSending | null;
  resent?: "new" | "acknowledged" | null;
  belowFilled?: "refused" | "cancels" | null;
  tradeClOrdId?: "latest" | "first" | null;
  cancelsIfRefused?: Record<string, Scalar> | null;
  lifetime?: string | null;
  badFields?: Record<string, SourceWording | null> | null;
  unchecked?: string[] | null;
  overRateLimit?: "refused" | "logout" | null;
  cancelsOnly?: { traded?: Record<string, Scalar>; untraded?: Record<string, Scalar> } | null;
  cancelsFirst?: { id?: string; stopsIf?: Record<string, Scalar> } | null;
  lists?: { id: string; named: string } | null;
  legs?: { group: string; ratio: string; side: string } | null;
  spreads?: SourceSpread[] | null;
}
