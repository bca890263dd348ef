import type { Dialect } from "../dialect.js";
import type { Layout } from "../layout.js";
import type { MessageLayout } from "../message-layout.js";
import type { Sender } from "../policy.js";

export type TagNames = Readonly<Record<number, string>>;

/** One way to read a message type, with what is needed to judge a field that the generated code leaves alone. */
export class Route {
  declare readonly layout: MessageLayout;
  declare readonly header: Layout;
  declare readonly tagNames: TagNames;
  declare readonly tolerant: boolean;

  constructor(layout: MessageLayout, header: Layout, tagNames: TagNames, tolerant: boolean) {
    this.layout = layout;
    this.header = header;
    this.tagNames = tagNames;
    this.tolerant = tolerant;
  }

  tolerating(tolerant: boolean): Route {
    return tolerant === this.tolerant ? this : new Route(this.layout, this.header, this.tagNames, tolerant);
  }

  tolerates(tag: number): boolean {
    return this.tolerant && !this.layout.forbiddenTags.includes(tag) && !this.header.forbiddenTags.includes(tag);
  }

  isKnown(tag: number): boolean {
    return this.layout.ownerOf(tag) !== undefined || this.header.ownerOf(tag) !== undefined;
  }
}

/** The routes of each message type that some senders may send. */
export class Routes {
  readonly #byType = new Map<string, readonly Route[]>();
  /** The same for types of one character, by its code, which is quicker to look up. */
  readonly #byCode: (readonly Route[] | undefined)[];

  constructor(dialect: Dialect, layouts: readonly MessageLayout[], tagNames: TagNames, senders: readonly Sender[]) {
    const { unknownTags } = dialect.policy;
    for (const sender of senders) {
      const bySender = typeof unknownTags === "object" ? unknownTags[sender] : unknownTags;
      for (const layout of layouts.filter((candidate) => candidate.isSentBy(sender))) {
        const tolerant = (layout.unknownTags ?? bySender) === "keep";
        this.#add(new Route(layout, dialect.headers[sender], tagNames, tolerant));
      }
    }
    this.#byCode = Array.from({ length: 256 }, (_, code) => this.#byType.get(String.fromCharCode(code)));
  }

  of(msgType: string): readonly Route[] | undefined {
    return msgType.length === 1 ? this.#byCode[msgType.charCodeAt(0)] : this.#byType.get(msgType);
  }

  #add(route: Route): void {
    const { layout, header, tolerant } = route;
    const known = this.#byType.get(layout.msgType) ?? [];
    const repeats = known.some(
      (other) => other.layout === layout && other.header === header && other.tolerant === tolerant,
    );
    if (!repeats) this.#byType.set(layout.msgType, [...known, route]);
  }
}
