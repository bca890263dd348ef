import type { FixDictionary, Group, Layout, Member } from "../../../model/fix/fix-model.js";
import { RESERVED_TYPE_NAMES, settleNames, typeName } from "../../../source/names.js";
import { checkLines } from "./checks.js";

/** Groups that are alike in every way, and so share their code. */
export interface Shape {
  readonly id: number;
  /** The first use. */
  readonly member: Member;
  readonly group: Group;
  readonly owner: string;
}

export function layoutConstant(entryName: string): string {
  return `${entryName.charAt(0).toLowerCase()}${entryName.slice(1)}Layout`;
}

/** The class name of each group's entries: `PartiesEntry`, with its component or message in front where several differ. */
export class EntryNames {
  readonly #shapeOf = new Map<Group, Shape>();
  readonly #bySignature = new Map<string, Shape>();
  readonly #names: ReadonlyMap<Shape, string>;

  constructor({ headers, messages, fields }: FixDictionary) {
    this.#collect(headers.client, "Header");
    this.#collect(headers.venue, "Header");
    for (const message of messages.toSorted((a, b) => (a.name < b.name ? -1 : 1))) this.#collect(message, message.name);
    const shapes = [...this.#bySignature.values()];
    const stemOf = ({ member }: Shape): string => `${typeName(member.property, "Group")}Entry`;
    const stems = new Map<string, number>();
    for (const shape of shapes) stems.set(stemOf(shape), (stems.get(stemOf(shape)) ?? 0) + 1);
    const taken = [
      ...messages.flatMap(({ name }) => [name, `${name}Input`]),
      ...[...fields.values()].map(({ enumName }) => enumName),
    ];
    this.#names = settleNames(shapes, {
      reserved: [...RESERVED_TYPE_NAMES, ...taken],
      claims: (name) => ["", "input", "breaches"].map((suffix) => name.toLowerCase() + suffix),
      wanted: (shape) =>
        (stems.get(stemOf(shape)) === 1 ? "" : typeName(shape.member.component ?? shape.owner, "Group")) +
        stemOf(shape),
      fallback: (shape) => shape.owner + stemOf(shape),
    });
  }

  get all(): [Shape, string][] {
    return [...this.#names].sort(([, a], [, b]) => (a < b ? -1 : 1));
  }

  of(group: Group): string {
    return this.#names.get(this.#shapeOf.get(group)!)!;
  }

  #collect({ members }: Layout, owner: string): void {
    for (const member of members) {
      const { group } = member;
      if (group === undefined || this.#shapeOf.has(group)) continue;
      this.#collect(group, owner);
      const signature = this.#signature(member, group);
      const shape = this.#bySignature.get(signature) ?? { id: this.#bySignature.size, member, group, owner };
      this.#bySignature.set(signature, shape);
      this.#shapeOf.set(group, shape);
    }
  }

  #signature({ field, property }: Member, group: Group): string {
    const members = group.members.map(({ field, group: inner, component, example, ...rest }) => [
      field.name,
      inner && [this.#shapeOf.get(inner)!.id, inner.detached],
      rest,
    ]);
    return JSON.stringify([
      field.tag,
      property,
      members,
      checkLines({ members: [], rules: group.rules }, { object: "", table: "" }),
    ]);
  }
}
