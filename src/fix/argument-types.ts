// What a constructor takes, worked out from the type of the argument that it was given. Each conditional wraps its
// subject in a tuple, so that an argument of a generic type is held against both branches instead of being refused.
import type { Items, ValueAt } from "./rule-types.js";
import type { Named, OrWire } from "./value-types.js";

/**
 * The parameter of a constructor. It asks for a property named after each broken rule, so that the error quotes the rule.
 * The first branch is never taken: it lets `Given` be inferred while the argument is still checked for misspelt properties.
 */
export type Argument<Given, Input, Broken = never> = [Given] extends [never]
  ? Given
  : Checked<Given, Input> & { readonly [Text in Broken & string]: never };

/** Most arguments fit the input as it is declared, which takes the compiler half the time of going field by field. */
type Checked<Given, Input> = [Given, Extract<PropertiesOf<Given>, Lenient<Input>>] extends [Input, never]
  ? Input
  : Fields<Given, Input>;

type PropertiesOf<Given> = Given extends unknown ? keyof Given : never;

/** The properties whose declared type might let another field's value pass: lists, groups, and enums with more beside. */
type Lenient<Input> = {
  [Property in keyof Input]-?: NonNullable<Input[Property]> extends readonly unknown[]
    ? Property
    : [Named<Input[Property]>] extends [never]
      ? never
      : [Unnamed<NonNullable<Input[Property]>>] extends [never]
        ? never
        : Property;
}[keyof Input];

type Unnamed<Value> = Value extends unknown ? ([Named<Value>] extends [never] ? Value : never) : never;

type Fields<Given, Input> = {
  [Property in keyof Input]: Accepted<Property, ValueAt<Given, Property>, Input[Property]>;
};

type Accepted<Property, Value, Wanted> = [Value] extends [undefined]
  ? Wanted
  : [NonNullable<Wanted>] extends [readonly unknown[]]
    ? List<Property, Value, Items<Wanted>> | Extract<Wanted, undefined>
    : Labelled<Property, Value, Allowed<Value, Wanted>>;

type List<Property, Value, Item> = [Item] extends [object]
  ? Labelled<Property, ListShape<Value>, readonly Fields<Items<Value>, Item>[]>
  : Labelled<Property, ListShape<Value>, readonly Accepted<Property, Items<Value>, Item>[]>;

/** A list passes as a list, since the error for a wrong item names the item's own field. */
type ListShape<Value> = Exclude<Value, readonly unknown[] | undefined>;

/** Wire text is taken too, unless the value is from another enum: that would pass as its text. */
type Allowed<Value, Wanted> = [Named<Wanted>] extends [never]
  ? Wanted
  : [Exclude<Named<Value>, Named<Wanted>>] extends [never]
    ? OrWire<Wanted>
    : Named<Wanted> | Extract<Wanted, undefined>;

type Labelled<Property, Value, Wanted> = [Value] extends [Wanted] ? Wanted : ValueOf<Property, Wanted>;

/** The same as `Value`, under a name that makes the compiler's error name the field. */
export type ValueOf<Property, Value> = Value | (Value & { readonly field?: Property });
