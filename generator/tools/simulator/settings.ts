import { type Clock, systemClock } from "../../../src/net/clock.js";
import { asError } from "../../../src/net/errors.js";
import { type SimulateOptions, SimulatorError } from "./options.js";

/** The options, checked and with their defaults. Times are in milliseconds. */
export interface Settings extends Omit<SimulateOptions, "onNotice" | "onError"> {
  readonly host: string;
  readonly port: number;
  readonly clock: Clock;
  readonly fillDelay: number;
  readonly reportInterval: number;
  readonly notice: (text: string) => void;
  readonly fail: (thrown: unknown) => void;
}

export function settingsOf(options: SimulateOptions): Settings {
  const { port = 0, fillSeconds = 0.5, reportSeconds = 1, onNotice, onError } = options;
  if (!Number.isInteger(port) || port < 0 || port > 65_535) {
    throw new SimulatorError(`port must be a whole number from 0 to 65535, not ${port}.`);
  }
  if (!(fillSeconds >= 0)) throw new SimulatorError(`fillSeconds must be 0 or more, not ${fillSeconds}.`);
  if (!(reportSeconds > 0)) throw new SimulatorError(`reportSeconds must be above 0, not ${reportSeconds}.`);
  return {
    ...options,
    // Node takes an empty host to mean every interface.
    host: options.host || "127.0.0.1",
    port,
    clock: options.clock ?? systemClock,
    fillDelay: 1000 * fillSeconds,
    reportInterval: 1000 * reportSeconds,
    notice: (text) => onNotice?.(text),
    fail: (thrown) => (onError === undefined ? process.emitWarning(asError(thrown)) : onError(asError(thrown))),
  };
}
