// What the simulator needs to know of a venue, beyond its rules.
import { toWire } from "../../../src/fix/values/value-checks.js";
import type { Diagnostics, Hint } from "../../source/diagnostics.js";
import { type FixSource, rowsOf } from "../../source/fix-source.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import type {
  BookAnswer,
  SourceRepeat,
  SourceSending,
  SourceSimulation,
  SourceSpread,
  SourceWording,
} from "../../source/simulation-source.js";
import type { FieldTable } from "../fix/field-table.js";
import type { Field } from "../fix/fix-model.js";

export type Cause = "unknownOrder" | "tooLate" | "duplicateId" | "badQuantity" | "brokenRule" | "throttled";

/** The keys of "events". */
export type Occasion =
  | Cause
  | "report"
  | "required"
  | "accepted"
  | "rejected"
  | "cancelRejected"
  | "replaceRejected"
  | "replaced"
  | "canceled"
  | "unsolicited"
  | "massCanceled"
  | "expired"
  | "refreshed"
  | "fill"
  | "auctionFill"
  | "locked"
  | "listUpdated"
  | "bust"
  | "partialBust"
  | "correction"
  | "partialCorrection"
  | "status"
  | "pastTrade"
  | "noOrders";

export interface Repeat {
  readonly of: keyof SourceRepeat;
  readonly tag: number;
}

/** By tag: wire values to choose from, or a field to repeat. */
export type Wording = Readonly<Record<number, readonly string[] | Repeat>>;

export interface Sending {
  readonly send: string;
  readonly fields: Wording;
  /** The request's values that start a subscription. With others it ends one. */
  readonly while: Wording | undefined;
  /** The tags that tell one subscription from another. */
  readonly per: readonly number[];
  readonly most: number;
}

export interface Simulation {
  readonly events: { readonly [Name in Occasion]?: Wording };
  /** By the request's class. */
  readonly answers: ReadonlyMap<string, readonly (BookAnswer | Sending)[]>;
  readonly refusal: Sending | undefined;
  readonly resent: "new" | "acknowledged" | undefined;
  readonly cancelsBelowFilled: boolean;
  readonly tradesHaveFirstId: boolean;
  readonly cancelsIfRefused: Wording | undefined;
  /** The tag of an order's life in milliseconds. */
  readonly lifetime: number | undefined;
  /** By the tag at fault. */
  readonly badFields: ReadonlyMap<number, Wording>;
  readonly unchecked: readonly number[];
  readonly logsOutOverRateLimit: boolean;
  readonly cancelsOnly: { readonly traded: Wording | undefined; readonly untraded: Wording | undefined };
  readonly cancelsFirst: { readonly id: number | undefined; readonly stopsIf: Wording | undefined } | undefined;
  /** The tags of the client's id for a list, on the list and on a cancel. */
  readonly lists: { readonly id: number; readonly named: number } | undefined;
  readonly legs: LegGroup | undefined;
  readonly spreads: readonly SourceSpread[];
}

export interface LegGroup {
  readonly group: number;
  readonly ratio: number;
  readonly side: number;
  /** The value of `side` for a leg that is bought. */
  readonly buy: string | undefined;
}

export function resolveSimulation(
  source: FixSource,
  ownPath: string,
  fields: FieldTable,
  found: Diagnostics,
): Simulation {
  const given = source.simulation ?? {};
  const { events, answers, refusal, resent, belowFilled, badFields, unchecked, cancelsOnly, cancelsFirst } = given;
  const names = new Names(source, ownPath, fields, found);
  const answerRows = rowsOf(answers).flatMap(([name, steps]) => {
    const request = names.message(name, locateKey(answers!, name));
    const resolved = steps.flatMap((step): (BookAnswer | Sending)[] =>
      typeof step === "string" ? [step] : [names.sending(step) ?? []].flat(),
    );
    return request === undefined ? [] : [[request, resolved] as const];
  });
  return {
    events: Object.fromEntries(rowsOf(events).map(([name, wording]) => [name, names.wording(wording)])),
    answers: new Map(answerRows),
    refusal: refusal == null ? undefined : names.sending(refusal),
    resent: resent ?? undefined,
    cancelsBelowFilled: belowFilled === "cancels",
    tradesHaveFirstId: given.tradeClOrdId === "first",
    cancelsIfRefused: names.values(given.cancelsIfRefused),
    lifetime: names.fieldAt(given, "lifetime")?.tag,
    badFields: new Map(
      rowsOf(badFields).flatMap(([name, wording]) => {
        const field = names.field(name, locateKey(badFields!, name));
        return field === undefined ? [] : [[field.tag, names.wording(wording)] as const];
      }),
    ),
    unchecked: (unchecked ?? []).flatMap((name, index) => names.field(name, locate(unchecked!, index))?.tag ?? []),
    logsOutOverRateLimit: given.overRateLimit === "logout",
    cancelsOnly: { traded: names.values(cancelsOnly?.traded), untraded: names.values(cancelsOnly?.untraded) },
    cancelsFirst:
      cancelsFirst == null
        ? undefined
        : { id: names.fieldAt(cancelsFirst, "id")?.tag, stopsIf: names.values(cancelsFirst.stopsIf) },
    lists: listIdsOf(given, names),
    legs: legGroupOf(given, names),
    spreads: given.spreads ?? [],
  };
}

function listIdsOf({ lists }: SourceSimulation, names: Names): Simulation["lists"] {
  if (lists == null) return undefined;
  const [id, named] = [names.fieldAt(lists, "id"), names.fieldAt(lists, "named")];
  return id && named && { id: id.tag, named: named.tag };
}

function legGroupOf({ legs }: SourceSimulation, names: Names): LegGroup | undefined {
  if (legs == null) return undefined;
  const [group, ratio, side] = (["group", "ratio", "side"] as const).map((key) => names.fieldAt(legs, key));
  const buy = side?.values.find(({ name }) => name === "Buy")?.wire;
  return group && ratio && side && { group: group.tag, ratio: ratio.tag, side: side.tag, buy };
}

/** The name that a message has now, after a later layer's "renames". */
export function presentMessageName({ messages }: FixSource, name: string): string | undefined {
  return rowsOf(messages).find(([present, { renames }]) => present === name || renames === name)?.[0];
}

/**
 * Resolves names. An unknown name is reported only in the file itself, since an overlay may remove what its base names.
 */
class Names {
  readonly #source: FixSource;
  readonly #ownPath: string;
  readonly #fields: FieldTable;
  readonly #diagnostics: Diagnostics;

  constructor(source: FixSource, ownPath: string, fields: FieldTable, diagnostics: Diagnostics) {
    [this.#source, this.#ownPath, this.#fields, this.#diagnostics] = [source, ownPath, fields, diagnostics];
  }

  message(name: string, at: Location): string | undefined {
    const among = (): string[] => rowsOf(this.#source.messages).map(([present]) => present);
    const present = presentMessageName(this.#source, name);
    return present ?? this.#unknown(at, "unknown-message", `There is no message "${name}".`, { name, among });
  }

  field(name: string, at: Location): Field | undefined {
    const among = (): string[] => this.#fields.all.map(({ field }) => field.name);
    const field = this.#fields.find(name)?.field;
    return field ?? this.#unknown(at, "unknown-field", `There is no field "${name}".`, { name, among });
  }

  /** The field that a key names, if it is given. */
  fieldAt<Key extends string>(owner: { [Name in Key]?: string | null }, key: Key): Field | undefined {
    const name = owner[key];
    return name == null ? undefined : this.field(name, locate(owner, key));
  }

  values(source: SourceWording | null | undefined): Wording | undefined {
    return source == null ? undefined : this.wording(source);
  }

  sending(source: SourceSending): Sending | undefined {
    const { per = [], most = Infinity } = source;
    const send = this.message(source.send, locate(source, "send"));
    const tags = per.flatMap((name, index) => this.field(name, locate(per, index))?.tag ?? []);
    const [fields, subscribes] = [this.wording(source.fields ?? {}), this.values(source.while)];
    return send === undefined ? undefined : { send, fields, while: subscribes, per: tags, most };
  }

  wording(source: SourceWording): Wording {
    const wording: Record<number, Wording[number]> = {};
    for (const [name, given] of rowsOf(source)) {
      const [field, at] = [this.field(name, locateKey(source, name)), locate(source, name)];
      if (field === undefined) continue;
      const isRepeated = typeof given === "object" && !Array.isArray(given);
      const said = isRepeated
        ? this.#repeat(given)
        : [given].flat().flatMap((value) => this.#wire(field, toWire(value), at) ?? []);
      if (said !== undefined) wording[field.tag] = said;
    }
    return wording;
  }

  #repeat(source: SourceRepeat): Repeat | undefined {
    const of = (["header", "order"] as const).find((key) => source[key] !== undefined) ?? "request";
    const field = this.fieldAt(source, of);
    return field && { of, tag: field.tag };
  }

  #wire({ name, values }: Field, text: string, at: Location): string | undefined {
    const value = values.find((each) => each.name === text) ?? values.find(({ wire }) => wire === text);
    if (value !== undefined || values.length === 0) return value?.wire ?? text;
    const hint = { name: text, among: values.map((each) => each.name) };
    return this.#unknown(at, "unknown-value", `${name} has no value "${text}".`, hint);
  }

  #unknown(at: Location, code: string, fault: string, hint: Hint): undefined {
    if (at.file.path !== this.#ownPath) return;
    this.#diagnostics.warning(at, code, `${fault} The simulator passes over it.`, hint);
  }
}
