import { Tag } from "../../../../src/fix/tags.js";
import type { Values } from "../../../../src/fix/layout.js";
import type { FixModule } from "../../../emit/typescript/in-memory.js";
import type { FixDictionary, Layout, Member, Message } from "../../../model/fix/fix-model.js";
import { memberWithTag } from "../../../analysis/samples/draft.js";
import type { Sample } from "../../../analysis/samples/index.js";
import { allows, toText } from "../../../analysis/samples/wire-values.js";
import { Alternatives, FRESH_ID, type Fields, fieldsOf, flattened } from "./fields.js";
import { freshId } from "./fresh-id.js";
import { Sampler } from "./sampler.js";

/** What the venue wants to say, before it is fitted to the dictionary. Where two parts name a tag, the first counts. */
export interface Outline {
  /** A layout that has one of these fields and cannot take its value would say something else, and is not used. */
  readonly essential?: Fields;
  /** Sent where the layout allows them. */
  readonly preferred?: Fields;
  /** The fields of the request. */
  readonly echo?: Fields;
  /** Used, at any depth, only where the dictionary requires the field. */
  readonly ifRequired?: Fields;
}

export interface Built extends Sample {
  readonly layout: Message;
  readonly fields: Fields;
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
  #serial = 1000;

  constructor(dictionary: FixDictionary, module: FixModule) {
    this.#sampler = new Sampler(dictionary, module);
    this.#dictionary = dictionary;
  }

  /** `undefined` where none of the layouts can say what is essential. `route` is for the header. */
  build(layouts: readonly Message[], outline: Outline, route: Fields, now: Date): Built | undefined {
    const { essential = {}, preferred = {}, echo = {} } = outline;
    const parts = [essential, preferred, route, { [Tag.TransactTime]: now, ...NOT_ECHOED }, echo];
    const ifRequired = { ...IDENTIFIERS, ...flattened(echo), ...outline.ifRequired };
    const known = Object.assign({}, ...parts.toReversed()) as Fields;
    for (const layout of this.#ranked(layouts, essential, known)) {
      const given = { ...this.#given(layout, parts), ...this.#given(this.#dictionary.headers.venue, [route]) };
      const { header, body } = this.#sampler.sample(layout, given, route, now, (first) =>
        this.#completed(layout, first, given, ifRequired),
      );
      const isKept = (member: Member): boolean =>
        essential[member.field.tag] === undefined || toText(member, body[member.property]) === given[member.property];
      if (layout.members.every(isKept)) return { layout, header, body, fields: fieldsOf(layout, body) };
    }
    return undefined;
  }

  /** The layouts that allow what is essential. One that takes each first choice comes before one that fits better. */
  #ranked(layouts: readonly Message[], essential: Fields, known: Fields): Message[] {
    const allowsAll = (layout: Layout, pick: (value: unknown) => unknown): boolean =>
      Object.entries(essential).every(([tag, value]) => {
        const member = memberWithTag(layout, Number(tag));
        return member === undefined || this.#fitted(member, pick(value)) !== undefined;
      });
    const isFirstChoice = (layout: Layout): number =>
      Number(allowsAll(layout, (value) => (value instanceof Alternatives ? value.values[0] : value)));
    return layouts
      .filter((layout) => allowsAll(layout, (value) => value))
      .sort((a, b) => isFirstChoice(b) - isFirstChoice(a) || fitOf(b, known) - fitOf(a, known));
  }

  /** By property, with what matters most first, as the sampler takes them. */
  #given(layout: Layout, parts: readonly Fields[]): Values {
    const given: Values = {};
    for (const [tag, value] of parts.flatMap((part) => Object.entries(part))) {
      const member = memberWithTag(layout, Number(tag));
      if (member !== undefined && !Object.hasOwn(given, member.property)) {
        given[member.property] = this.#fitted(member, value);
      }
    }
    return given;
  }

  /** Adds to what was given a value of our own for each field that the sampler had to invent. */
  #completed(layout: Layout, sampled: Values, given: Values, ifRequired: Fields): Values {
    const completed = { ...given };
    for (const member of layout.members) {
      const { property, group, field } = member;
      if (sampled[property] === undefined) continue;
      if (group === undefined) completed[property] ??= this.#fitted(member, ifRequired[field.tag]);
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
    if (value === FRESH_ID) return freshId(member, ++this.#serial, encoding);
    if (value instanceof Alternatives) {
      return value.values.map((each) => this.#fitted(member, each)).find((each) => each !== undefined);
    }
    if (group !== undefined) {
      return Array.isArray(value) ? value.map((entry: Fields) => this.#given(group, [entry])) : undefined;
    }
    const whole = toText(member, value);
    const text = field.tag === Tag.Text ? whole?.slice(0, limits.maxLength) : whole;
    if (text === undefined || !allows(member, text, encoding)) return undefined;
    return value instanceof Uint8Array ? value : text;
  }
}

/** The best layout has a place for most of what is known, and needs least that is not. */
function fitOf({ members }: Layout, known: Fields): number {
  const weightOf = ({ field, required, constant }: Member): number =>
    known[field.tag] !== undefined ? 1 : required && constant === undefined ? -2 : 0;
  return members.reduce((sum, member) => sum + weightOf(member), 0);
}
