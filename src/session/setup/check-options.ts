import { isPolicy } from "../../fix/policy.js";
import { InvalidMessageError } from "../../fix/problem.js";
import { MsgType, Tag } from "../../fix/tags.js";
import type { Venue } from "../../fix/venue.js";
import { Endpoints } from "../../net/endpoints.js";
import { asError } from "../../net/errors.js";
import { DIAL_CHECKS, SERVE_CHECKS, SURROUNDINGS_CHECKS } from "../../net/net-options.js";
import { isSchedule } from "../../net/schedule.js";
import {
  type Check,
  type Checks,
  type OptionPath,
  type OptionProblem,
  hasMethods,
  hasOptions,
  isFunction,
  isKind,
  isListOf,
  isMapOf,
  isNumber,
  isObject,
  isOneOf,
  isPositive,
  isSignal,
  isString,
  isWhole,
  optionProblems,
  problemAt,
  required,
} from "../../text/option-checks.js";
import { didYouMean } from "../../text/suggest.js";
import type { Credentials } from "../acceptor/credentials.js";
import type { ConnectOptions } from "../connect.js";
import type { ListenOptions } from "../listen.js";
import type { SessionOptions } from "../options.js";
import { WARNINGS } from "../reporter.js";
import type { RequestOptions, SendOptions } from "../session.js";
import { addressingOfInitiator, defaultCompId } from "./addressing.js";
import { LogonFields } from "./logon-fields.js";
import { type Settings, settingsOf } from "./settings.js";

const isPlainObject = isKind("an object with a key for each CompID", (value) => String(value) === "[object Object]");

const SESSION_CHECKS: Checks<SessionOptions> & { logon: Check } = {
  ...SURROUNDINGS_CHECKS,
  as: isOneOf("client", "venue"),
  senderCompId: isString,
  qualifier: isString,
  header: isObject,
  logon: (value, path) => (typeof value === "function" ? [] : isObject(value, path)),
  store: hasMethods("open"),
  schedule: isSchedule,
  closingNoticeSeconds: isPositive,
  reset: isOneOf("never", "first-logon", "each-logon"),
  invalidMessages: isOneOf("deliver", "reject"),
  answersInvalid: isFunction,
  shouldResend: isFunction,
  policy: isPolicy,
  onEvent: isFunction,
  log: isFunction,
  onWire: isFunction,
  quiet: isListOf(isOneOf(...WARNINGS)),
  logonTimeoutSeconds: isPositive,
  logoutTimeoutSeconds: isPositive,
  maxWaitSeconds: isNumber("a number from 0 up", (value) => value >= 0),
  maxWaitingBytes: isPositive,
  maxQueuedMessages: isPositive,
};

const CONNECT_CHECKS = {
  ...SESSION_CHECKS,
  ...DIAL_CHECKS,
  targetCompId: isString,
  heartbeatSeconds: isNumber("a whole number of seconds", (value) => Number.isInteger(value) && value >= 0),
};

export const CREDENTIAL_CHECKS: Checks<Credentials> = { username: isString, password: isString, certificate: isString };

const LISTEN_CHECKS: Checks<ListenOptions> = {
  ...SESSION_CHECKS,
  ...SERVE_CHECKS,
  peers: (value, path) =>
    [isPlainObject(value, path), isMapOf(hasOptions(CREDENTIAL_CHECKS))(value, path)].find(
      (found) => found.length > 0,
    ) ?? [],
  authenticate: isFunction,
  onNewPassword: isFunction,
  onSession: required(isFunction),
  onRefusal: isFunction,
  maxPendingLogons: isWhole(1),
};

export const SEND_CHECKS: Checks<SendOptions> = { header: isObject, signal: isSignal };
export const REQUEST_CHECKS: Checks<RequestOptions<never, never>> = {
  ...SEND_CHECKS,
  where: isFunction,
  timeoutSeconds: isPositive,
};

/** Every mistake in the options of `connect`. Nothing is opened, and no function among them is called. */
export function checkConnectOptions(venue: Venue<never> | Venue, given: unknown): OptionProblem[] {
  return problemsOf(venue as Venue, given, CONNECT_CHECKS, true, (settings, options: ConnectOptions) => {
    const { policy, header } = settings.profile;
    const mayReset = policy.resetOnLogon !== "forbidden" || policy.newSession !== "by-agreement";
    const heartbeat = options.heartbeatSeconds ?? settings.profile.defaultHeartbeat;
    const heartbeatFault = settings.profile.heartbeatFault(heartbeat);
    const lacks = (tag: number): boolean => header.byTag(tag) !== undefined && defaultCompId(header, tag) === undefined;
    const problems: OptionProblem[] = [];
    const add = (key: string, message: string): unknown => problems.push({ path: [key], message });
    if (settings.reset !== "never" && !mayReset)
      add("reset", `"${venue.id}" does not let a Logon reset the sequence numbers.`);
    if (heartbeatFault !== undefined) add("heartbeatSeconds", `${heartbeatFault}.`);
    for (const [key, tag] of [
      ["senderCompId", Tag.SenderCompID],
      ["targetCompId", Tag.TargetCompID],
    ] as const) {
      if (options[key] === undefined && lacks(tag)) add(key, `The option ${key} is needed.`);
    }
    if (problems.length === 0) problems.push(...thrownBy(["logon"], () => composeLogon(settings, options, heartbeat)));
    return [
      ...problems,
      ...thrownBy([options.endpoints === undefined ? "host" : "endpoints"], () => new Endpoints(options)),
    ];
  });
}

/** The same for `listen`. */
export function checkListenOptions(venue: Venue<never> | Venue, given: unknown): OptionProblem[] {
  return problemsOf(venue as Venue, given, LISTEN_CHECKS, false, (_, { peers, authenticate }: ListenOptions) => {
    const message = "listen needs the option peers or authenticate, to know who may log on.";
    return peers === undefined && authenticate === undefined ? [{ path: ["peers"], message }] : [];
  });
}

/** `further` judges the options together, once those of the wrong shape have been set aside. */
function problemsOf<Options>(
  venue: Venue,
  given: unknown,
  checks: Readonly<Record<string, Check>>,
  isInitiator: boolean,
  further: (settings: Settings, options: Options) => OptionProblem[],
): OptionProblem[] {
  if (venue?.protocol !== "fix")
    return [{ path: [], message: "A FIX dictionary's venue is needed, before the options." }];
  const problems = optionProblems(given, checks);
  if (problems.some(({ path }) => path.length === 0)) return problems;
  const isFaulty = (key: unknown): boolean => problems.some(({ path }) => path[0] === key);
  const options: SessionOptions & { logon?: object } = Object.fromEntries(
    Object.entries(given as object).filter(([key]) => !isFaulty(key)),
  );
  let settings: Settings | undefined;
  problems.push(...thrownBy(["as"], () => (settings = settingsOf(venue, { ...options, header: {} }, isInitiator))));
  if (settings === undefined) return problems;
  const layouts = { header: settings.profile.header, logon: settings.profile.layoutOf(MsgType.Logon)! };
  for (const key of ["header", "logon"] as const) {
    const known = layouts[key].fields.map(({ property }) => property);
    for (const stray of Object.keys(options[key] ?? {}).filter((property) => !known.includes(property))) {
      const { message } = problemAt([key], `has no field ${JSON.stringify(stray)}`);
      problems.push({ path: [key, stray], message: `${message} ${didYouMean(stray, known) ?? ""}`.trim() });
    }
  }
  settings = settingsOf(venue, isFaulty("header") ? { ...options, header: {} } : options, isInitiator);
  const isKnown = ({ path: [key] }: OptionProblem): boolean =>
    isFaulty(key) ||
    (key === "host" && ["port", "endpoints"].some(isFaulty)) ||
    (key === "logon" && isFaulty("header"));
  return [...problems, ...further(settings, options as Options).filter((problem) => !isKnown(problem))];
}

/** A `logon` function is not called until the session dials, so with one only the header and the interval are judged. */
function composeLogon(settings: Settings, options: ConnectOptions, heartbeat: number): void {
  const { id, composer } = addressingOfInitiator(settings, options);
  const isLater = typeof settings.logon === "function";
  try {
    new LogonFields(isLater ? { ...settings, logon: {} } : settings, id).check(composer, heartbeat, 1);
  } catch (error) {
    if (!(error instanceof InvalidMessageError) || !isLater) throw error;
    const problems = error.problems.filter(({ tag, path }) => tag === Tag.HeartBtInt || path.startsWith("header"));
    if (problems.length > 0) throw new InvalidMessageError("Logon", problems);
  }
}

function thrownBy(path: OptionPath, attempt: () => unknown): OptionProblem[] {
  try {
    attempt();
    return [];
  } catch (error) {
    if (!(error instanceof InvalidMessageError)) return [{ path, message: asError(error).message }];
    return error.problems.map(({ tag, path: property, message }) => ({
      path:
        tag === Tag.HeartBtInt
          ? ["heartbeatSeconds"]
          : property.startsWith("header.")
            ? property.split(".")
            : [...path, property],
      message: `The Logon is not valid: ${message}.`,
    }));
  }
}
