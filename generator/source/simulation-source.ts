// How a venue answers, as it is written: "simulation" in dictionaries/schema.json.
type Scalar = string | number | boolean;

/** Values by field. A list gives choices, of which the first that the message allows is sent. */
export type SourceWording = Record<string, Scalar | Scalar[] | { request: string } | null>;

export interface SourceSending {
  send: string;
  fields?: SourceWording;
  while?: Record<string, Scalar>;
  per?: string[];
  most?: number;
}

export type BookAnswer = "orders" | "trades" | "amendTrade";

export interface SourceSimulation {
  events?: Record<string, SourceWording | null> | null;
  answers?: Record<string, (BookAnswer | SourceSending)[] | null> | null;
  refusal?: SourceSending | null;
  resent?: "new" | "acknowledged" | null;
  belowFilled?: "refused" | "cancels" | null;
  cancelsIfRefused?: Record<string, Scalar> | null;
  lifetime?: string | null;
}
