import type { VenueTypes } from "../../../src/fix/venue.js";
import { type Dictionary, loadDictionary } from "../../model/load.js";
import { simulateFeed } from "./feed/simulate-feed.js";
import { simulateFix } from "./fix/simulate-fix.js";
import { type SimulateOptions, type Simulator, SimulatorError } from "./options.js";
import { settingsOf } from "./settings.js";

/** Runs a venue in this process. `dictionary` is a built-in id, a path, or what `loadDictionary` gave. */
export async function simulate<Types extends VenueTypes = VenueTypes>(
  dictionary: string | Dictionary,
  options: SimulateOptions<Types> = {},
): Promise<Simulator<Types>> {
  const settings = settingsOf(options as unknown as SimulateOptions);
  const loaded = typeof dictionary === "string" ? load(dictionary) : dictionary;
  const running = loaded.protocol === "records" ? simulateFeed(loaded, settings) : simulateFix(loaded, settings);
  return (await running) as unknown as Simulator<Types>;
}

function load(idOrPath: string): Dictionary {
  const { dictionary, diagnostics } = loadDictionary(idOrPath);
  if (dictionary !== undefined) return dictionary;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const lines = errors.map(({ file, line, column, message }) => `\n  ${file}:${line}:${column}: ${message}`);
  throw new SimulatorError(`${idOrPath} cannot be loaded:${lines.join("")}`);
}
