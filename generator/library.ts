// The compiler as a library. The model stays out of its types, so that the model is free to change.
import type { VenueTypes } from "../src/fix/venue.js";
import * as inMemory from "./emit/typescript/in-memory.js";
import * as typescript from "./emit/typescript/modules.js";
import * as model from "./model/load.js";
import type { Diagnostic } from "./source/diagnostics.js";
import type { SimulateOptions, Simulator } from "./tools/simulator/options.js";
import * as simulator from "./tools/simulator/simulate.js";

declare const loaded: unique symbol;

/** A dictionary that `loadDictionary` has read and checked. */
export interface Dictionary {
  readonly [loaded]: true;
  readonly protocol: "fix" | "records";
  readonly id: string;
  readonly title: string;
  readonly version: string | undefined;
}

export interface Loaded {
  /** `undefined` where there are errors. */
  readonly dictionary: Dictionary | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The dictionary's file and all that it extends. */
  readonly files: readonly string[];
}

function modelOf(dictionary: Dictionary): model.Dictionary {
  return dictionary as unknown as model.Dictionary;
}

/** Reads and checks a dictionary, given as a path or as a built-in id. */
export function loadDictionary(idOrPath: string, options?: model.LoadOptions): Loaded {
  return model.loadDictionary(idOrPath, options) as unknown as Loaded;
}

/** The TypeScript for a dictionary: the text of each file, by its path within the output folder. */
export function emitTypeScript(
  dictionary: Dictionary,
  options?: { readonly importExtension?: "js" | "ts" | "none" | undefined },
): Promise<Map<string, string>> {
  return typescript.emitTypeScript(modelOf(dictionary), options?.importExtension);
}

/** Compiles a dictionary in memory, and gives what its `index.ts` would export. */
export function instantiate(dictionary: Dictionary): Promise<Record<string, unknown>> {
  return inMemory.instantiate(modelOf(dictionary));
}

/** Runs a venue in this process. `dictionary` is a built-in id, a path, or what `loadDictionary` gave. */
export function simulate<Types extends VenueTypes = VenueTypes>(
  dictionary: string | Dictionary,
  options?: SimulateOptions<Types>,
): Promise<Simulator<Types>> {
  return simulator.simulate(typeof dictionary === "string" ? dictionary : modelOf(dictionary), options);
}
