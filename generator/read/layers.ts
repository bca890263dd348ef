import { realpathSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import { BUILT_IN_PREFIX, builtInIds, builtInPath, isStandardFile, standardIds } from "./built-in.js";
import type { Diagnostics } from "../source/diagnostics.js";
import { parseJson } from "./json.js";
import { type Location, type SourceFile, locate } from "../source/location.js";
import type { ReadLimits } from "./read-limits.js";
import { conformToSchema } from "./schema.js";
import { UnreadableFileError, readSourceFile } from "./source-file.js";
import { isTransport, lacksHeader, underTransport } from "./transport.js";
import { readXmlDictionary } from "./xml-dictionary.js";

export const FORMAT_VERSION = 1;

const SCHEMA_FILES = { fix: "schema.json", records: "records.schema.json" } as const;

export type Protocol = keyof typeof SCHEMA_FILES;

/** One file of a dictionary, in the source form that every reader gives. */
export interface Layer {
  readonly file: SourceFile;
  readonly protocol: Protocol;
  readonly root: Record<string, unknown>;
}

/** Reads a dictionary and all that it extends. */
export class LayerReader {
  /** Bases first. A base that is reached twice is here once. */
  layers: Layer[] = [];
  /** Every file that was asked for, read or not. */
  readonly paths = new Set<string>();
  readonly #diagnostics: Diagnostics;
  readonly #limits: ReadLimits;
  readonly #done = new Map<string, Layer | undefined>();
  /** Held to the schema when the package was built. Named by its path, such a file is checked like any other. */
  readonly #shipped = new Set<string>();
  readonly #chain: string[] = [];

  constructor(diagnostics: Diagnostics, limits: ReadLimits) {
    this.#diagnostics = diagnostics;
    this.#limits = limits;
  }

  /** `undefined` if the file or a base is unusable. `isBuiltIn`: it was named by its id. */
  read(path: string, isBuiltIn = false): Layer | undefined {
    if (isBuiltIn) this.#shipped.add(path);
    const top = this.#read(path);
    const headless = this.layers.find(lacksHeader);
    if (top === undefined || headless === undefined) return top;
    const transport = this.layers.find(isTransport);
    if (transport?.file.foreign) this.layers = underTransport(this.layers, transport);
    else if (transport === undefined) {
      const named = this.layers.splice(0);
      if (this.#basesOf(headless.root, headless.file).includes(undefined)) return undefined;
      this.layers.push(...named);
    }
    return top;
  }

  /** `namedAt` is the `extends` that asks for the file. */
  #read(path: string, namedAt?: Location): Layer | undefined {
    const at = namedAt ?? { file: { path, text: "", foreign: false }, offset: 0 };
    this.paths.add(path);
    const file = this.#open(path, at);
    if (file === undefined) return undefined;
    const identity = realpathSync(path);
    if (this.#done.has(identity)) return this.#done.get(identity);
    if (this.#chain.includes(identity))
      return this.#refuse(at, "extends-cycle", `${path} extends itself through this.`);
    if (this.#chain.length > this.#limits.maxExtends) {
      return this.#refuse(
        at,
        "limit-exceeded",
        `The chain of "extends" is longer than maxExtends (${this.#limits.maxExtends}).`,
      );
    }
    this.#chain.push(identity);
    const layer = this.#layerOf(file);
    this.#chain.pop();
    this.#done.set(identity, layer);
    if (layer !== undefined) this.layers.push(layer);
    return layer;
  }

  #open(path: string, at: Location): SourceFile | undefined {
    try {
      return readSourceFile(path, this.#limits.maxDictionaryBytes);
    } catch (error) {
      if (error instanceof UnreadableFileError) return this.#refuse(at, error.code, error.message);
      throw error;
    }
  }

  #layerOf(file: SourceFile): Layer | undefined {
    const parse = file.foreign ? readXmlDictionary : parseJson;
    const root = parse(file, this.#diagnostics, this.#limits);
    if (root === undefined || !this.#hasKnownFormat(root)) return undefined;
    // The base of an XML file depends on the other files, and is read after them all.
    const bases = file.foreign ? [] : this.#basesOf(root, file);
    const protocol =
      root["protocol"] === "records" ? "records" : root["protocol"] === "fix" ? "fix" : (bases[0]?.protocol ?? "fix");
    if (!file.foreign && !isStandardFile(file.path) && !this.#shipped.has(file.path))
      conformToSchema(root, SCHEMA_FILES[protocol], this.#diagnostics);
    if (bases.includes(undefined)) return undefined;
    if (bases.every((base) => base!.protocol === protocol)) return { file, protocol, root };
    return this.#refuse(
      locate(root, "extends"),
      "mixed-protocols",
      "FIX and record dictionaries cannot extend each other.",
    );
  }

  #hasKnownFormat(root: Record<string, unknown>): boolean {
    const { format } = root;
    if (typeof format !== "number" || format <= FORMAT_VERSION) return true;
    const fault = `This file is in format ${format}, and this venuec reads up to format ${FORMAT_VERSION}.`;
    this.#diagnostics.error(locate(root, "format"), "newer-format", fault, "Install a newer venuec.");
    return false;
  }

  #basesOf(root: Record<string, unknown>, file: SourceFile): (Layer | undefined)[] {
    const names = root["extends"];
    if (typeof names === "string") return [this.#base(names, locate(root, "extends"), file)];
    if (!Array.isArray(names)) return [];
    return names.flatMap((name, index) =>
      typeof name === "string" ? [this.#base(name, locate(names, index), file)] : [],
    );
  }

  #base(name: string, at: Location, file: SourceFile): Layer | undefined {
    if (!name.startsWith(BUILT_IN_PREFIX)) {
      return this.#read(isAbsolute(name) ? name : join(dirname(file.path), name.replaceAll("\\", "/")), at);
    }
    const path = builtInPath(name);
    if (path !== undefined) {
      this.#shipped.add(path);
      return this.#read(path, at);
    }
    const among = [...standardIds(), ...builtInIds()].map((id) => BUILT_IN_PREFIX + id);
    this.#diagnostics.error(at, "unknown-base", `There is no built-in dictionary "${name}".`, { name, among });
    return undefined;
  }

  #refuse(at: Location, code: string, message: string): undefined {
    this.#diagnostics.error(at, code, message);
    return undefined;
  }
}
