import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { packageRoot } from "./package-root.js";

export const BUILT_IN_PREFIX = "venuec:";

export const dictionariesFolder = join(packageRoot, "dictionaries");

/** The standard's fields beyond those that every base has. It is no dictionary. */
export const CATALOGUE_FILE = "catalogue.json";

export interface StandardVersion {
  /** Of the dictionary with all its messages. */
  readonly id: string;
  readonly name: string;
  readonly beginString: string;
  readonly applVerId: string;
}

export const STANDARD_VERSIONS: readonly StandardVersion[] = [
  { id: "fix40-full", name: "FIX 4.0", beginString: "FIX.4.0", applVerId: "2" },
  { id: "fix41-full", name: "FIX 4.1", beginString: "FIX.4.1", applVerId: "3" },
  { id: "fix42-full", name: "FIX 4.2", beginString: "FIX.4.2", applVerId: "4" },
  { id: "fix43-full", name: "FIX 4.3", beginString: "FIX.4.3", applVerId: "5" },
  { id: "fix44-full", name: "FIX 4.4", beginString: "FIX.4.4", applVerId: "6" },
  { id: "fix50-full", name: "FIX 5.0", beginString: "FIXT.1.1", applVerId: "7" },
  { id: "fix50sp1-full", name: "FIX 5.0 SP1", beginString: "FIXT.1.1", applVerId: "8" },
  { id: "fix50sp2-full", name: "FIX 5.0 SP2", beginString: "FIXT.1.1", applVerId: "9" },
];

/** Each has a header, a trailer and the session messages. */
export const SESSION_BASES: readonly string[] = ["fix40", "fix42", "fix44", "fixt11"];

export function titleOf({ name }: StandardVersion): string {
  return `${name} with all its messages`;
}

/**
 * The dictionary with all the messages of a FIX version. Under FIXT.1.1 it is the newest unless `applVerId` names
 * another; one of FIX 4 then gives a dictionary whose own BeginString and header are not those of FIXT.
 */
export function standardIdFor(beginString: string, applVerId?: string): string | undefined {
  if (beginString !== "FIXT.1.1") return STANDARD_VERSIONS.find((version) => version.beginString === beginString)?.id;
  return (STANDARD_VERSIONS.find((version) => version.applVerId === applVerId) ?? STANDARD_VERSIONS.at(-1)!).id;
}

function idsIn(folder: string): string[] {
  const names = readdirSync(join(dictionariesFolder, folder));
  return names
    .filter((name) => name.endsWith(".json") && name !== CATALOGUE_FILE)
    .map((name) => name.slice(0, -".json".length))
    .sort();
}

/** The ids of the venues that come with the package. */
export function builtInIds(): string[] {
  return idsIn("venues");
}

export function standardIds(): string[] {
  return idsIn("standard");
}

/** The file of a built-in venue or standard base, with or without `venuec:`, in any letter case. */
export function builtInPath(name: string): string | undefined {
  const id = name.toLowerCase().replace(/^venuec:/, "");
  const folder = builtInIds().includes(id) ? "venues" : standardIds().includes(id) ? "standard" : undefined;
  return folder === undefined ? undefined : join(dictionariesFolder, folder, `${id}.json`);
}

export function isStandardFile(path: string): boolean {
  return dirname(path) === join(dictionariesFolder, "standard");
}

/** Whether this is a standard dictionary with application messages, and not a session layer alone. */
export function isFullStandardFile(path: string): boolean {
  return isStandardFile(path) && STANDARD_VERSIONS.some(({ id }) => basename(path) === `${id}.json`);
}
