import type { VenueTypes } from "../../../src/fix/venue.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import { type Dictionary, loadDictionary } from "../../model/load.js";
import { builtInIds } from "../../read/built-in.js";
import { simulateFeed } from "./feed/simulate-feed.js";
import { simulateFix } from "./fix/simulate-fix.js";
import { type SimulateOptions, type Simulator, SimulatorError } from "./options.js";
import { type Settings, settingsOf } from "./settings.js";

/** A suite of tests starts one venue many times. A file is read each time, since it may have changed. */
const builtIns = new Map<string, Dictionary>();

/** Runs a venue in this process. `dictionary` is a built-in id, a path, or what `loadDictionary` gave. */
export async function simulate<Types extends VenueTypes = VenueTypes>(
  dictionary: string | Dictionary,
  options: SimulateOptions<Types> = {},
): Promise<Simulator<Types>> {
  const settings = settingsOf(options as unknown as SimulateOptions);
  const loaded = typeof dictionary === "string" ? load(dictionary) : dictionary;
  const copied = dropCopyOf(loaded, settings);
  const running = loaded.protocol === "fix" ? simulateFix(loaded, settings, copied) : simulateFeed(loaded, settings);
  return (await running) as unknown as Simulator<Types>;
}

function dropCopyOf(own: Dictionary, { dropCopy = false }: Settings): FixDictionary | undefined {
  if (dropCopy === false) return undefined;
  const copied = dropCopy === true || dropCopy.dictionary === undefined ? own : load(dropCopy.dictionary);
  if (own.protocol === "fix" && copied.protocol === "fix") return copied;
  throw new SimulatorError(`A drop copy needs FIX, and ${(own.protocol === "fix" ? copied : own).id} is of records.`);
}

function load(idOrPath: string): Dictionary {
  if (builtIns.has(idOrPath)) return builtIns.get(idOrPath)!;
  const { dictionary, diagnostics } = loadDictionary(idOrPath);
  if (dictionary !== undefined && builtInIds().includes(idOrPath)) builtIns.set(idOrPath, dictionary);
  if (dictionary !== undefined) return dictionary;
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const lines = errors.map(({ file, line, column, message }) => `\n  ${file}:${line}:${column}: ${message}`);
  throw new SimulatorError(`${idOrPath} cannot be loaded:${lines.join("")}`);
}
