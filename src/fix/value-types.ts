// The types of a field's listed values. Each field has an enum type of its own, so that one field's value is refused for
// another. The enums exist only as types: at run time a value is its wire text.

/** The object that holds an enum's values by name. `Extract` keeps `{ side: Side.Buy }` from widening to any side. */
export type NamedValues<Enum, Value> = { readonly [Name in keyof Enum as Name & string]: Extract<Value, Enum[Name]> };

export function defineValues<Enum, Value>(values: {
  readonly [Name in keyof Enum & string]: Wire<Enum[Name]>;
}): NamedValues<Enum, Value> {
  return Object.freeze(values) as object as NamedValues<Enum, Value>;
}

/** A value without its enum: `"1"` for `Side.Buy`. */
export type Wire<Value> = Value extends string
  ? `${Value}`
  : Value extends number
    ? `${Value}` extends `${infer Plain extends number}`
      ? Plain
      : Value
    : Value;

/** A listed value by name or as on the wire. */
export type OrWire<Value> = Value | Wire<Value>;

/** A listed value, or any other of its kind. Unlike a plain union, it keeps the listed ones for completion. */
export type Open<Value> =
  Value | (Value extends string ? string & {} : Value extends number ? number & {} : bigint & {});

/** The members of a union that belong to an enum. */
export type Named<Value> = Value extends string
  ? Unless<[Wire<Value>] extends [Value] ? true : false, Value>
  : Value extends number
    ? Unless<number extends Wire<Value> ? true : IsIdentical<Value, Wire<Value>>, Value>
    : never;

type Unless<Condition, Value> = Condition extends true ? never : Value;

/** A number and the enum member that has it are assignable both ways, so only identity tells them apart. */
type IsIdentical<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** An input whose listed values may be written as on the wire. */
export type WithWire<Input> = Input extends string | number
  ? OrWire<Input>
  : Input extends Date | Uint8Array
    ? Input
    : { [Property in keyof Input]: WithWire<Input[Property]> };
