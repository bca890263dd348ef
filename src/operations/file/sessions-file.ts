import { dirname, resolve } from "node:path";
import {
  type Check,
  type Checks,
  hasOptions,
  isBoolean,
  isMapOf,
  isObject,
  isString,
  isWhole,
  optionProblems,
  required,
} from "../../text/option-checks.js";
import type { Credentials } from "../../session.js";
import { quoteValue } from "../../text/wording.js";
import { socketAddress } from "../control/protocol.js";
import type { LogSettings } from "../log/session-log.js";
import { type Entry, type Venues, clashes, entryOf } from "./entries.js";
import { type Mistake, type Path, SessionsFileError } from "./mistakes.js";
import { PlacedJson } from "./placed-json.js";
import { References, isPlain, readText } from "./references.js";
import { type ChosenStore, type StoreSettings, Stores, isPath, isStore } from "./stores.js";

type Keys = Record<string, unknown>;

export const LOG_CHECKS: Checks<LogSettings> = {
  folder: required(isPath),
  heartbeats: isBoolean,
  keepDays: isWhole(1, 36_500),
};

export const FILE_CHECKS: Readonly<Record<string, Check>> = {
  $schema: isString,
  store: isStore,
  log: (value, path) => (isPlain(value) ? hasOptions(LOG_CHECKS) : isPath)(value, path),
  control: isPath,
  sessions: required(isMapOf(isObject)),
};

/** A sessions file without a mistake, with its secrets read and its paths absolute. */
export interface Plan {
  readonly log: LogSettings | undefined;
  readonly control: string | undefined;
  readonly entries: readonly Entry[];
}

/** Reads and checks. It opens no store, log or socket. */
export class SessionsFile {
  readonly #name: string;
  readonly #path: string;
  readonly #venues: Venues;
  readonly #fromProgram: Readonly<Record<string, object>>;
  readonly #stores: Stores;
  #usualStore: unknown;

  /** `fromProgram` has further options for some of the sessions. */
  constructor(path: string, venues: Venues, fromProgram: Readonly<Record<string, object>>) {
    this.#name = path;
    this.#path = resolve(path);
    this.#venues = venues;
    this.#fromProgram = fromProgram;
    this.#stores = new Stores(dirname(this.#path));
  }

  readAll(): Plan {
    const json = this.#read();
    const { store, sessions } = Object(json.value) as Keys;
    this.#usualStore = store;
    const strays = Object.keys(this.#fromProgram).filter((name) => isPlain(sessions) && !Object.hasOwn(sessions, name));
    const mistakes = strays.map((name) => ({
      path: ["sessions"],
      message: `The program has options for ${quoteValue(name)}, which is not here.`,
    }));
    return this.#planOf(json.value, [], mistakes, json);
  }

  /** A session to add to those that run: with these settings, or else as the file now has it. */
  readOne(name: string, settings: object | undefined, running: readonly Entry[]): Entry {
    const json = settings === undefined ? this.#read() : undefined;
    const written = settings ?? this.#written(json!, ["sessions", name]);
    return this.#planOf({ store: this.#usualStore, sessions: { [name]: written } }, running, [], json).entries[0]!;
  }

  /** The credentials of a peer to add to a listener, likewise. The listener checks them. */
  readPeer(listener: string, compId: string, settings: object | undefined): Credentials {
    const path = ["sessions", listener, "peers", compId];
    const references = new References(dirname(this.#path));
    const credentials = references.resolved(settings ?? this.#written(this.#read(), path), path);
    if (references.mistakes.length > 0) throw new SessionsFileError(this.#name, references.mistakes);
    return credentials as Credentials;
  }

  #written(json: PlacedJson, path: readonly string[]): unknown {
    const value = path.reduce(
      (outer, key) => (isPlain(outer) && Object.hasOwn(outer, key) ? outer[key] : undefined),
      json.value,
    );
    if (value === undefined) throw new RangeError(`${this.#name} has no ${path.join(".")}.`);
    return value;
  }

  #read(): PlacedJson {
    let text: string;
    try {
      text = readText(this.#path);
    } catch (error) {
      throw new SessionsFileError(this.#name, [{ path: [], message: (error as Error).message }]);
    }
    const json = new PlacedJson(text);
    if (json.value === undefined) throw new SessionsFileError(this.#name, json.mistakes);
    return json;
  }

  #planOf(written: unknown, running: readonly Entry[], found: Mistake[], json: PlacedJson | undefined): Plan {
    const folder = dirname(this.#path);
    const references = new References(folder);
    const file = references.resolved(written, []);
    found.push(...optionProblems(file, FILE_CHECKS));
    const { store, log, control, sessions } = Object(file) as Keys;
    const usual = isStore(store, []).length === 0 ? this.#storeOf(store, ["store"], found) : undefined;
    const entries = Object.entries(isPlain(sessions) ? sessions : {}).flatMap(([name, keys]) =>
      isPlain(keys) ? (this.#entryOf(name, keys, usual, found) ?? []) : [],
    );
    found.push(...clashes(running, entries));
    if (typeof control === "string") attempt(["control"], found, () => socketAddress(resolve(folder, control)));
    const placed = [...references.mistakes, ...references.screened(found)].map((mistake) => ({
      ...mistake,
      ...json?.placeOf(mistake.path),
    }));
    const mistakes = [...(json?.mistakes ?? []), ...placed];
    if (mistakes.length > 0) throw new SessionsFileError(this.#name, mistakes);
    const logs = (typeof log === "string" ? { folder: log } : log) as LogSettings | undefined;
    return {
      log: logs && { ...logs, folder: resolve(folder, logs.folder) },
      control: control === undefined ? undefined : resolve(folder, control as string),
      entries,
    };
  }

  #entryOf(name: string, keys: Keys, usual: ChosenStore | undefined, found: Mistake[]): Entry | undefined {
    const path = ["sessions", name];
    const { store, ...options }: Keys = { ...keys, ...this.#fromProgram[name] };
    const problems = store === undefined ? [] : isStore(store, ["store"]);
    const own = store === undefined || problems.length > 0 ? usual : this.#storeOf(store, [...path, "store"], found);
    const { entry, mistakes } = entryOf(name, options, own, this.#venues);
    found.push(...[...problems, ...mistakes].map((mistake) => ({ ...mistake, path: [...path, ...mistake.path] })));
    return entry;
  }

  #storeOf(settings: unknown, path: Path, found: Mistake[]): ChosenStore | undefined {
    return attempt(path, found, () => this.#stores.get(settings as StoreSettings));
  }
}

function attempt<Result>(path: Path, found: Mistake[], act: () => Result): Result | undefined {
  try {
    return act();
  } catch (error) {
    return void found.push({ path, message: (error as Error).message });
  }
}
