// First, so that a bundle fails with its explanation before a dependency fails without one.
import "./read/package-root.js";

export { type Dictionary, type Loaded, emitTypeScript, instantiate, loadDictionary, simulate } from "./library.js";
export type { LoadOptions } from "./model/load.js";
export { builtInIds } from "./read/built-in.js";
export type { Diagnostic } from "./source/diagnostics.js";
export type {
  Answers,
  SimulateOptions,
  SimulatedFeed,
  SimulatedFill,
  SimulatedOrder,
  SimulatedSession,
  Simulator,
} from "./tools/simulator/options.js";
