export { Blotter, type Trial } from "./orders/blotter.js";
export type { Channel } from "./orders/channel.js";
export { LogBlotter } from "./orders/log-blotter.js";
export type { Order, OrderState, PendingRequest } from "./orders/order.js";
export type { OrderProblem } from "./orders/problem.js";
export type { OrderMeanings } from "./orders/read/meanings.js";
export type { OrderEvent, Step } from "./orders/step.js";
export type { Submission } from "./orders/submissions.js";
export type { Trade, TradeLeg, TradeSide } from "./orders/trade.js";
