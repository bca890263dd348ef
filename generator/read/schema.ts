import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import type * as Validator from "ajv";
import type { ErrorObject, ValidateFunction } from "ajv";
import { listOf } from "../../src/text/wording.js";
import { dictionariesFolder } from "./built-in.js";
import type { Diagnostics } from "../source/diagnostics.js";
import { locate, locateKey } from "../source/location.js";

type Node = Record<string, unknown>;

const TYPE_WORDS: Readonly<Record<string, string>> = {
  string: "a string",
  number: "a number",
  integer: "a whole number",
  boolean: "true or false",
  object: "an object",
  array: "a list",
};

const FIX_SCHEMA = "schema.json";

const validators = new Map<string, ValidateFunction>();
const damaged = new WeakSet<object>();

let isFirstFile = true;

/** Compiling the schema is the longest step of a short run, so the first file gets only the part that it uses. */
function validatorFor(schemaFile: string, root: Node): ValidateFunction {
  if (isFirstFile) {
    isFirstFile = false;
    return compile(schemaFile, keysIn(root, new Set()));
  }
  if (!validators.has(schemaFile)) validators.set(schemaFile, compile(schemaFile));
  return validators.get(schemaFile)!;
}

function keysIn(value: unknown, keys: Set<string>): Set<string> {
  if (typeof value !== "object") return keys;
  for (const key in value) keysIn((value as Node)[key], keys.add(key));
  return keys;
}

/** With `keys`, any other property keeps its name, for suggestions, and loses its checks. */
function compile(schemaFile: string, keys?: ReadonlySet<string>): ValidateFunction {
  const schemaIn = (file: string): object =>
    JSON.parse(readFileSync(join(dictionariesFolder, file), "utf8"), (key, node: Node) => {
      if (key === "properties") for (const name in node) if (keys?.has(name) === false) node[name] = true;
      return node;
    }) as object;
  // Loaded late, since built-in dictionaries and XML need no schema.
  const { Ajv } = createRequire(import.meta.url)("ajv") as typeof Validator;
  const options = { allErrors: true, verbose: true, strict: false, validateSchema: false, meta: false };
  const ajv = new Ajv({ ...options, inlineRefs: false, code: { optimize: false } });
  // The schema of records takes its rules and limits from that of FIX.
  if (schemaFile !== FIX_SCHEMA) ajv.addSchema(schemaIn(FIX_SCHEMA), FIX_SCHEMA);
  return ajv.compile(schemaIn(schemaFile));
}

/** Whether a key was taken out of the node, so that its absence needs no second report. */
export function isDamaged(node: object): boolean {
  return damaged.has(node);
}

/** Reports what does not fit the schema, and takes it out, so that the rest can be checked in the same run. */
export function conformToSchema(root: Node, schemaFile: string, diagnostics: Diagnostics): void {
  const validate = validatorFor(schemaFile, root);
  // Taking a key out may leave its object without a required one, so only the first round is reported.
  for (let round = 0; !validate(root); round++) {
    const places = validate.errors!.filter(({ keyword }) => keyword !== "if").map((error) => placeOf(root, error));
    if (round === 0) for (const place of places) report(place, diagnostics);
    if (places.every(({ parent }) => parent === undefined)) return;
    for (const { parent, key } of places) {
      if (parent === undefined) continue;
      damaged.add(parent);
      delete parent[key];
    }
    for (const parent of new Set(places.map((place) => place.parent))) if (Array.isArray(parent)) closeGaps(parent);
  }
}

function closeGaps(list: unknown[]): void {
  let length = 0;
  for (const item of list) if (item !== undefined) list[length++] = item;
  list.length = length;
}

interface Place {
  readonly error: ErrorObject;
  readonly parent: Node | undefined;
  readonly key: string;
}

function placeOf(root: Node, error: ErrorObject): Place {
  const steps = error.instancePath
    .split("/")
    .slice(1)
    .map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~"));
  if (error.keyword === "additionalProperties") steps.push(error.params["additionalProperty"] as string);
  const key = steps.pop();
  if (key === undefined) return { error, parent: undefined, key: "" };
  return { error, parent: steps.reduce((node, step) => node[step] as Node, root), key };
}

function report({ error, parent, key }: Place, diagnostics: Diagnostics): void {
  const at = parent === undefined ? locate(error.data as object) : locate(parent, key);
  const subject = parent === undefined ? "The file" : Array.isArray(parent) ? "This item" : `"${key}"`;
  switch (error.keyword) {
    case "additionalProperties": {
      const among = Object.keys(error.parentSchema?.["properties"] ?? {});
      return diagnostics.error(locateKey(parent!, key), "unknown-key", `There is no key "${key}" here.`, {
        name: key,
        among,
      });
    }
    case "enum": {
      const among = (error.schema as unknown[]).filter((value) => value !== null).map(String);
      const choices = listOf(
        among.map((value) => `"${value}"`),
        "or",
      );
      return diagnostics.error(at, "invalid-value", `${subject} must be ${choices}.`, {
        name: String(JSON.stringify(error.data)).replaceAll('"', ""),
        among,
      });
    }
    case "type": {
      const types = [error.schema as string | string[]].flat().flatMap((type) => TYPE_WORDS[type] ?? []);
      return diagnostics.error(at, "invalid-value", `${subject} must be ${listOf(types, "or")}.`);
    }
    case "const":
      return diagnostics.error(at, "invalid-value", `${subject} must be ${JSON.stringify(error.schema)}.`);
    case "required":
      return diagnostics.error(
        at,
        "missing-key",
        `${subject} needs the key "${String(error.params["missingProperty"])}".`,
      );
    default:
      return diagnostics.error(at, "invalid-value", `${subject} ${error.message?.replace("NOT", "not")}.`);
  }
}
