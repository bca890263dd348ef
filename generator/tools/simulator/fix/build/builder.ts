import { ADDRESS_MIRRORS, ROUTING_MIRRORS, Tag } from "../../../../../src/fix/tags.js";
import type { Values } from "../../../../../src/fix/layout.js";
import type { FixModule } from "../../../../emit/typescript/in-memory.js";
import type { FixDictionary, Layout, Member, Message } from "../../../../model/fix/fix-model.js";
import { memberWithTag } from "../../../../analysis/samples/draft.js";
import type { Sample } from "../../../../analysis/samples/index.js";
import { allows, toText } from "../../../../analysis/samples/wire-values.js";
import { Alternatives, FRESH_ID, type Fields, FromHeader, flattened } from "./fields.js";
import { freshId } from "./fresh-id.js";
import { Sampler } from "./sampler.js";

/** What the venue wants to say, before it is fitted to the dictionary. Where two parts name a tag, the first counts. */
export interface Outline {
  /** What the dictionary or a script says, in place of all that follows. */
  readonly worded?: Fields;
  /** A layout that has one of these fields and cannot take its value would say something else, and is not used. */
  readonly essential?: Fields;
  /** Sent where the layout allows them. */
  readonly preferred?: Fields;
  /** The fields of the request. */
  readonly echo?: Fields;
  /** Used, at any depth, only where the dictionary requires the field. */
  readonly ifRequired?: Fields;
}

export interface Setting {
  /** For the header. */
  readonly route: Fields;
  readonly now: Date;
  /** Whether the message says what was meant. */
  readonly isMeant?: ((built: Built) => boolean) | undefined;
}

export interface Built extends Sample {
  readonly layout: Message;
  /** When it was built, for one that is sent at once. */
  readonly time?: number | undefined;
}

/** These belong to the message that carries them, and would mislead in its answer. */
const NOT_ECHOED: Fields = {
  [Tag.Text]: undefined,
  [Tag.EncodedText]: undefined,
  [Tag.ApplSeqNum]: undefined,
  [Tag.ApplLastSeqNum]: undefined,
};

const IDENTIFIERS: Fields = Object.fromEntries(
  [
    ...[Tag.ClOrdID, Tag.OrderID, Tag.SecondaryOrderID, Tag.ExecID, Tag.SecondaryExecID, Tag.QuoteID, Tag.ConfirmID],
    ...[Tag.TradeID, Tag.TradeReportID, Tag.SecondaryTradeReportID, Tag.TrdMatchID, Tag.PosMaintRptID],
    ...[Tag.SecurityResponseID, Tag.NetworkResponseID, Tag.ApplResponseID, Tag.MassActionReportID],
  ].map((tag) => [tag, FRESH_ID]),
);

/** Turns outlines into valid messages from the venue. */
export class Builder {
  readonly #dictionary: FixDictionary;
  readonly #sampler: Sampler;
  readonly #copies: readonly Layout[];
  #serial = 1000;

  /** Ids are made to fit the layouts of a drop copy too, where any form fits both. */
  constructor(dictionary: FixDictionary, module: FixModule, copies: readonly Layout[] = []) {
    this.#sampler = new Sampler(dictionary, module);
    this.#dictionary = dictionary;
    this.#copies = copies;
  }

  /** An id that has not been used, for the first of the layouts that has the field. */
  freshId(layouts: readonly Layout[], tag: number): string | undefined {
    const [member] = layouts.flatMap((layout) => memberWithTag(layout, tag) ?? []);
    return member && (this.#fitted(member, FRESH_ID) as string | undefined);
  }

  /** `undefined` where none of the layouts can say what is essential. */
  build(layouts: readonly Message[], outline: Outline, { route, now, isMeant }: Setting): Built | undefined {
    const { echo = {} } = outline;
    const [worded, preferred, lastResort] = [outline.worded, outline.preferred, outline.ifRequired].map((part) =>
      withHeader(part ?? {}, route),
    ) as [Fields, Fields, Fields];
    const essential = Object.fromEntries(Object.entries(outline.essential ?? {}).filter(([tag]) => !(tag in worded)));
    const [leading, trailing] = [
      [worded, essential, preferred, route],
      [{ [Tag.TransactTime]: now }, NOT_ECHOED, echo],
    ];
    let nested: Fields | undefined;
    const ifRequired = ({ field: { tag, format } }: Member): unknown =>
      lastResort[tag] ?? (nested ??= flattened(echo))[tag] ?? (format === "timestamp" ? now : IDENTIFIERS[tag]);
    for (const layout of this.#ranked(layouts, essential, [...leading, ...trailing])) {
      const parts = [...leading, statedEchoes(layout, echo), ...trailing];
      const given = { ...this.#given(layout, parts), ...this.#given(this.#dictionary.headers.venue, [route]) };
      const { header, body } = this.#sampler.sample(layout, given, route, now, (first) =>
        this.#completed(layout, first, given, ifRequired),
      );
      const isKept = (member: Member): boolean =>
        essential[member.field.tag] === undefined || toText(member, body[member.property]) === given[member.property];
      const built = { layout, header, body, time: now.getTime() };
      if (layout.members.every(isKept) && isMeant?.(built) !== false) return built;
    }
    return undefined;
  }

  /** The layouts that allow what is essential. One that takes each first choice comes before one that fits better. */
  #ranked(layouts: readonly Message[], essential: Fields, parts: readonly Fields[]): Message[] {
    const allowsAll = (layout: Layout, fields: Fields, pick: (value: unknown) => unknown): boolean =>
      Object.entries(fields).every(([tag, value]) => {
        const member = memberWithTag(layout, Number(tag));
        return member === undefined || this.#fitted(member, pick(value)) !== undefined;
      });
    const first = (value: unknown): unknown => (value instanceof Alternatives ? value.values[0] : value);
    const isFirstChoice = (layout: Layout): number => Number(allowsAll(layout, { ...essential, ...parts[0] }, first));
    return layouts
      .filter((layout) => allowsAll(layout, essential, (value) => value))
      .sort((a, b) => isFirstChoice(b) - isFirstChoice(a) || fitOf(b, parts) - fitOf(a, parts));
  }

  /** By property, with what matters most first, as the sampler takes them. */
  #given(layout: Layout, parts: readonly Fields[]): Values {
    const given: Values = {};
    for (const part of parts) {
      for (const tag in part) {
        const member = memberWithTag(layout, Number(tag));
        if (member === undefined || Object.hasOwn(given, member.property)) continue;
        given[member.property] = this.#fitted(member, part[tag]);
      }
    }
    return given;
  }

  /** Adds to what was given a value of our own for each field that the sampler had to invent. */
  #completed(layout: Layout, sampled: Values, given: Values, ifRequired: (member: Member) => unknown): Values {
    const completed = { ...given };
    for (const member of layout.members) {
      const { property, group } = member;
      if (sampled[property] === undefined) continue;
      if (group === undefined) completed[property] ??= this.#fitted(member, ifRequired(member));
      else {
        completed[property] = (sampled[property] as Values[]).map((entry, index) =>
          this.#completed(group, entry, (given[property] as Values[] | undefined)?.[index] ?? {}, ifRequired),
        );
      }
    }
    return completed;
  }

  /** The value as the member takes it, or `undefined` where it does not. */
  #fitted(member: Member, value: unknown): unknown {
    const { encoding } = this.#dictionary;
    const { group, field, limits } = member;
    if (value === undefined) return undefined;
    if (value === FRESH_ID) return this.#freshId(member);
    if (value instanceof Alternatives) {
      return value.values.reduce((found, each) => found ?? this.#fitted(member, each), undefined);
    }
    if (group !== undefined) {
      return Array.isArray(value) ? value.map((entry: Fields) => this.#given(group, [entry])) : undefined;
    }
    const whole = toText(member, value);
    const text = field.tag === Tag.Text ? whole?.slice(0, limits.maxLength) : whole;
    if (text === undefined || !allows(member, text, encoding)) return undefined;
    return value instanceof Uint8Array ? value : text;
  }

  #freshId(member: Member): string | undefined {
    const { encoding } = this.#dictionary;
    const members = [member, ...this.#copies.flatMap((layout) => memberWithTag(layout, member.field.tag) ?? [])];
    const serial = ++this.#serial;
    const ids = members.map((each) => freshId(each, serial, encoding));
    return ids.find((id) => id !== undefined && members.every((each) => allows(each, id, encoding))) ?? ids[0];
  }
}

function withHeader(fields: Fields, route: Fields): Fields {
  let resolved = fields;
  for (const tag in fields) {
    const value = fields[tag];
    if (!(value instanceof FromHeader)) continue;
    const opposite = ADDRESS_MIRRORS.get(value.tag) ?? ROUTING_MIRRORS.get(value.tag);
    resolved = { ...resolved, [tag]: opposite && route[opposite] };
  }
  return resolved;
}

/** What the layout's rules with history say that it repeats of the order, which may be under another tag. */
function statedEchoes({ orders }: Message, order: Fields): Fields {
  const echoes: Record<number, unknown> = {};
  for (const rule of orders?.rules ?? []) {
    if (rule.kind === "echo") echoes[rule.ref.member.field.tag] ??= order[rule.ofOrder.field.tag];
  }
  return echoes;
}

/** The best layout has a place for most of what is known, and needs least that is not. */
function fitOf({ members }: Layout, parts: readonly Fields[]): number {
  const weightOf = ({ field, required, constant }: Member): number =>
    parts.some((part) => part[field.tag] !== undefined) ? 1 : required && constant === undefined ? -2 : 0;
  return members.reduce((sum, member) => sum + weightOf(member), 0);
}
