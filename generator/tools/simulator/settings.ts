import { isPolicy } from "../../../src/fix/policy.js";
import { type Clock, systemClock } from "../../../src/net/clock.js";
import { asError } from "../../../src/net/errors.js";
import { SURROUNDINGS_CHECKS } from "../../../src/net/net-options.js";
import { isSchedule } from "../../../src/net/schedule.js";
import {
  type Checks,
  hasOptions,
  isBoolean,
  isFunction,
  isNumber,
  isObject,
  isString,
  isWhole,
  optionProblems,
  or,
} from "../../../src/text/option-checks.js";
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

const DROP_COPY = hasOptions({ dictionary: isString, port: isWhole(0, 65_535) });

const CHECKS: Checks<SimulateOptions> = {
  ...SURROUNDINGS_CHECKS,
  host: isString,
  port: isWhole(0, 65_535),
  answers: isObject,
  fillSeconds: isNumber("0 or more", (value) => value >= 0),
  reportSeconds: isNumber("above 0", (value) => value > 0),
  acknowledge: isBoolean,
  pendingReports: isBoolean,
  cancelOnDisconnect: isBoolean,
  dropCopy: or(DROP_COPY, true, false),
  schedule: isSchedule,
  senderCompId: isString,
  targetCompId: isString,
  policy: isPolicy,
  log: isFunction,
  onNotice: isFunction,
  onError: isFunction,
};

export function settingsOf(options: SimulateOptions): Settings {
  const [problem] = optionProblems(options, CHECKS);
  if (problem !== undefined) throw new SimulatorError(problem.message);
  const { port = 0, fillSeconds = 0.5, reportSeconds = 1, onNotice, onError } = options;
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
