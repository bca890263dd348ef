// A dictionary's rules, worked out by the compiler from the type of a constructor's argument. A test gives `true`,
// `false`, or `boolean` where the type does not settle it. A value of type `any` gives `never`, which leaves the rule to
// `encode`. Each rule is judged alone, so the cost grows with their number; an intersection of unions would multiply,
// and blame the wrong field.

export type ValueAt<T, Property> = T extends unknown ? (Property extends keyof T ? T[Property] : undefined) : never;

export type Items<List> = List extends readonly (infer Item)[] ? Item : never;

type Matches<Value, Wanted> = [unknown] extends [Value] ? never : EachMatches<Value, Wanted>;

type EachMatches<Value, Wanted> = Value extends Wanted ? true : Wanted extends Value ? boolean : false;

export type Has<T, Property extends string> = Not<Matches<ValueAt<T, Property>, undefined>>;

export type Is<T, Property extends string, Wanted> = Matches<ValueAt<T, Property>, Wanted>;

/** Whether any of a component's fields is there. */
export type HasAny<T, Properties extends string> = { [Property in Properties]: Has<T, Property> } extends infer Tests
  ? { [Property in keyof Tests]: false extends Tests[Property] ? never : Property }[keyof Tests] extends never
    ? true extends Tests[keyof Tests]
      ? boolean
      : false
    : true
  : never;

export type Not<Test extends boolean> = Test extends true ? false : true;

export type All<Tests extends boolean[]> = Not<Any<{ [Index in keyof Tests]: Not<Tests[Index]> }>>;

export type Any<Tests extends readonly boolean[]> = Tests extends readonly [
  infer First extends boolean,
  ...infer Rest extends boolean[],
]
  ? First extends true
    ? true
    : Any<Rest>
  : true extends Tests[number]
    ? boolean
    : false;

type ListAt<T, Property> = [unknown] extends [ValueAt<T, Property>] ? never : ValueAt<T, Property>;

export type Contains<T, Property extends string, Wanted> =
  ListAt<T, Property> extends infer List
    ? List extends readonly unknown[]
      ? Any<{ [Index in keyof List]: Matches<List[Index], Wanted> }>
      : false
    : never;

/** Whether some entry of a group has one of the values in its field `Inner`. */
export type HasEntry<T, Property extends string, Inner extends string, Wanted> =
  ListAt<T, Property> extends infer List
    ? List extends readonly unknown[]
      ? Any<{ [Index in keyof List]: Is<List[Index], Inner, Wanted> }>
      : false
    : never;

/** The entries of a group, as a union. */
export type EntryOf<T, Property extends string> = Items<ListAt<T, Property>>;

/** The rule's text if its condition may hold and its demand surely fails. */
export type Rule<When extends boolean, Then extends boolean, Text> = [true, Then, false] extends [When, false, Then]
  ? Text
  : never;

/** As `Rule`, and also where the condition surely holds and the demand may fail, as for any required field. */
export type PresenceRule<When extends boolean, Then extends boolean, Text> = [When, true, false] extends [
  true,
  When,
  Then,
]
  ? Text
  : Rule<When, Then, Text>;

/** A received message is a union of its cases. Spread into a new one, it is judged as a whole, not case by case. */
export type Whole<T> = [T] extends [{ kind: string; header: object }]
  ? { [Property in keyof T & string]: T[Property] }
  : T;
