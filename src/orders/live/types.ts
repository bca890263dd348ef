import type { MessageClass } from "../../fix/message-layout.js";
import type { Problem } from "../../fix/problem.js";
import type { WithWire } from "../../fix/value-types.js";
import type { VenueTypes } from "../../fix/venue.js";
import type { Order, OrderState } from "../order.js";
import type { OrderProblem } from "../problem.js";
import type { OrderEvent } from "../step.js";
import type { Submission } from "../submissions.js";
import type { Trade } from "../trade.js";
import type { TrackableSession } from "./session.js";
import type { TradeHandler } from "./trade-queue.js";

export interface TrackOptions {
  /** Makes the ClOrdID of each request that is given none. */
  readonly newClOrdId?: (() => string) | undefined;
  /** Rebuilds only from the messages stored since then. By default, from all that the stores keep. */
  readonly since?: Date | undefined;
}

export interface OrderSendOptions<Types extends VenueTypes = VenueTypes> {
  /** Sends the request although it breaks a rule with history. */
  readonly force?: boolean | undefined;
  /** Header fields for this message alone. */
  readonly header?: Partial<Types["headerInput"]> | undefined;
  /** Withdraws the request, if it is still waiting for its number. */
  readonly signal?: AbortSignal | undefined;
}

export interface PlaceOptions<Types extends VenueTypes = VenueTypes> extends OrderSendOptions<Types> {
  /** Needed where several of the tracked sessions are with this venue. */
  readonly session?: TrackableSession | undefined;
}

type Changes<Types, Request extends string> = Types extends { readonly [Key in Request]: infer Fields }
  ? Partial<WithWire<Fields>>
  : never;

/** An order that keeps itself up to date. A request resolves once it is stored, as `send` does. */
export interface TrackedOrder<Types extends VenueTypes = VenueTypes> extends Order {
  /** The other fields are the order's own. One that is given as `undefined` is left out. */
  replace(changes: Changes<Types, "replace">, options?: OrderSendOptions<Types>): Promise<void>;
  /** It is sent whatever the order's state. */
  cancel(fields?: Changes<Types, "cancel">, options?: OrderSendOptions<Types>): Promise<void>;
  /** Resolves once the venue has accepted or refused every request. A handler may await it. */
  answered(options?: { readonly signal?: AbortSignal | undefined }): Promise<this>;
  /** Resolves once the order is filled, canceled, expired or refused. */
  done(options?: { readonly signal?: AbortSignal | undefined }): Promise<this>;
}

/** What the tracker fills in. */
interface Made {
  readonly clOrdId: string;
  readonly transactTime: Date;
}

type Complete<Given> = { [Key in keyof (Made & Given)]: Key extends keyof Given ? Given[Key] : Made[Key & keyof Made] };

type TypesOf<Types, M> = Types extends { readonly client: infer Sent } ? (M extends Sent ? Types : never) : never;

type InputOf<Types, M extends { readonly kind: string }> =
  TypesOf<Types, M> extends { readonly orders: { readonly [Kind in M["kind"]]: infer Input } }
    ? WithWire<Input>
    : never;

type Terms<Input> = Omit<Input, keyof Made> & Partial<Pick<Input, keyof Made & keyof Input>>;

export interface OrderTracker<Types extends VenueTypes = VenueTypes> {
  /** In order of first appearance. Those that an earlier day ended are let go. */
  readonly all: TrackedOrder<Types>[];
  /** Those that are not known to have ended: open, pending or in doubt. */
  readonly open: TrackedOrder<Types>[];
  /** Those that stand, of today and yesterday. */
  readonly trades: Trade[];
  /** The trade reports that were submitted, of today and yesterday. */
  readonly submissions: readonly Submission[];

  /** By any ClOrdID that the order has had. */
  get(clOrdId: string): TrackedOrder<Types> | undefined;
  /** `never-sent` for an id that the journals do not have. An order that was let go in the last days is `done`. */
  stateOf(clOrdId: string): OrderState;

  /** Fills in ClOrdID and TransactTime, unless they are given. Resolves once the order is stored. */
  place<M extends { readonly kind: string }, const Given>(
    orderClass: MessageClass<M> & (new (input: Complete<NoInfer<Given>>) => unknown),
    terms: [Given] extends [never] ? Given : Terms<InputOf<Types, M>>,
    options?: PlaceOptions<TypesOf<Types, M> & VenueTypes>,
  ): Promise<TrackedOrder<TypesOf<Types, M> & VenueTypes>>;

  /** Sends any other message, such as a trade report, once it has passed the rules with history. Gives its number. */
  send(message: Types["client"], options?: PlaceOptions<Types>): Promise<number>;

  /** Each fill, correction and bust once. It is awaited before its message counts as received. */
  onTrade(handler: TradeHandler): () => void;
  /** Called as soon as a message has changed an order. */
  onOrder(listener: (order: TrackedOrder<Types>, event: OrderEvent) => void): () => void;
  /** Breaches of either side. Without a listener, the first of each kind is a process warning. */
  onProblem(listener: (problem: OrderProblem | Problem, order: TrackedOrder<Types> | undefined) => void): () => void;
  /** Stops tracking. The sessions stay open. */
  close(): void;
}
