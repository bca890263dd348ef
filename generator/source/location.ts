export interface SourceFile {
  readonly path: string;
  readonly text: string;
  /** Written for other engines, so a slip with one sensible reading is a warning and not an error. */
  readonly foreign: boolean;
}

export interface Location {
  readonly file: SourceFile;
  readonly offset: number;
}

interface Positions {
  readonly self: Location;
  keys: Map<string, { readonly key: Location; readonly value: Location }> | undefined;
}

// Kept beside the source objects, so that those stay plain data.
const positions = new WeakMap<object, Positions>();

/** An object without a prototype, so that `__proto__` and `constructor` are names like any other. */
export function newNode<Node extends object = Record<string, unknown>>(at: Location): Node {
  return placed(Object.create(null) as Node, at);
}

export function placed<Node extends object>(node: Node, at: Location): Node {
  positions.set(node, { self: at, keys: undefined });
  return node;
}

/** Plain data as source nodes that all stand at one place. Parts that are nodes already keep theirs. */
export function located<Node>(value: unknown, at: Location): Node {
  if (Array.isArray(value))
    return placed(
      value.map((item) => located(item, at)),
      at,
    ) as Node;
  if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) === null) return value as Node;
  const node = newNode(at);
  for (const [key, item] of Object.entries(value)) if (item !== undefined) node[key] = located(item, at);
  return node as Node;
}

export function setLocated(node: object, key: string, value: unknown, keyAt: Location, valueAt = keyAt): void {
  (node as Record<string, unknown>)[key] = value;
  const known = positions.get(node);
  if (known !== undefined) (known.keys ??= new Map()).set(key, { key: keyAt, value: valueAt });
}

/** Sets `target[key]`, placed where `sourceKey` stands in `source`. */
export function copyLocated(target: object, key: string, value: unknown, source: object, sourceKey = key): void {
  setLocated(target, key, value, locateKey(source, sourceKey), locate(source, sourceKey));
}

/** Where a node, or the value of one of its keys, was written. */
export function locate(node: object, key?: string | number): Location {
  const { self, keys } = positions.get(node)!;
  return (key === undefined ? undefined : keys?.get(String(key))?.value) ?? self;
}

export function locateKey(node: object, key: string): Location {
  const { self, keys } = positions.get(node)!;
  return keys?.get(key)?.key ?? self;
}
