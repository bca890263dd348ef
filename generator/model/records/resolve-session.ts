import type { FeedRules } from "../../../src/records/feed-rules.js";
import type { Sender } from "../../../src/fix/policy.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type Location, locate, locateKey } from "../../source/location.js";
import { type RecordField, type RecordType, type ScriptStep, type Simulation, fieldsOf } from "./record-model.js";
import type { Names, SourceSession, SourceStep } from "./source.js";

/** Turns the names under `session` into classes and properties. The result holds only if no error was reported. */
export class SessionResolver {
  readonly #session: SourceSession;
  /** By their names in the dictionary. */
  readonly #records: ReadonlyMap<string, RecordType>;
  readonly #diagnostics: Diagnostics;

  constructor(session: SourceSession, records: ReadonlyMap<string, RecordType>, diagnostics: Diagnostics) {
    [this.#session, this.#records, this.#diagnostics] = [session, records, diagnostics];
  }

  rules(): FeedRules {
    const session = this.#session;
    const [heartbeats, refusals] = [this.#need(session, "heartbeats"), this.#need(session, "refusals")];
    return {
      sequencedPrefix: this.#sequencedPrefix(),
      login: this.#part("login", "client", ["username", "password", "sessionId", "sequence"]),
      accepted: this.#part("accepted", "venue", ["sessionId", "sequence"]),
      rejected: this.#part("rejected", "venue", ["reason"]),
      refusals: { credentials: this.#need(refusals, "credentials")!, session: this.#need(refusals, "session")! },
      logout: this.#bareRecord(session, "logout", "client"),
      heartbeats: {
        client: this.#bareRecord(heartbeats, "client", "client"),
        venue: this.#bareRecord(heartbeats, "venue", "venue"),
      },
      heartbeatSeconds: session.heartbeatSeconds ?? 5,
      timeoutSeconds: session.timeoutSeconds ?? 15,
    };
  }

  simulation(): Simulation {
    const steps = (key: "opening" | "round"): ScriptStep[] =>
      (this.#session.simulation?.[key] ?? []).flatMap((step) => this.#step(step) ?? []);
    return { opening: steps("opening"), round: steps("round") };
  }

  #sequencedPrefix(): string {
    const prefix = this.#need(this.#session, "sequencedPrefix");
    if (prefix !== undefined && ![...this.#records.values()].some(({ framing }) => framing.prefix === prefix)) {
      const at = locate(this.#session, "sequencedPrefix");
      this.#diagnostics.error(at, "invalid-value", `No record has the prefix ${JSON.stringify(prefix)}.`);
    }
    return prefix!;
  }

  #part<Role extends string>(
    key: "login" | "accepted" | "rejected",
    from: Sender,
    roles: readonly Role[],
  ): Record<Role | "record", string> {
    const names = this.#need(this.#session, key);
    const record = this.#record(names, "record", from);
    const properties = roles.map((role) => {
      const name = this.#need(names, role);
      const field = name === undefined ? undefined : this.#field(record, name, locate(names!, role));
      const type = role === "sequence" ? "integer" : role === "reason" ? field?.spec.type : "text";
      if (field !== undefined && field.spec.type !== type) {
        this.#diagnostics.error(locate(names!, role), "invalid-value", `${name} must be of the type ${type}.`);
      }
      return [role, field?.property];
    });
    this.#checkFillable(
      record,
      properties.map(([, property]) => property),
      names,
      "record",
    );
    return { record: record?.name, ...Object.fromEntries(properties) };
  }

  #bareRecord(node: object | undefined, key: string, from: Sender): string {
    const record = this.#record(node, key, from);
    this.#checkFillable(record, [], node, key);
    return record?.name ?? "";
  }

  /** The session can send a record only if it has a value for all that the record requires. */
  #checkFillable(record: RecordType | undefined, given: unknown[], node: object | undefined, key: string): void {
    if (given.includes(undefined)) return;
    for (const { property, spec } of fieldsOf(record?.members ?? [])) {
      if (spec.required !== true || given.includes(property)) continue;
      this.#diagnostics.error(locate(node!, key), "invalid-value", `The session has no value for ${spec.name}.`);
    }
  }

  #step(step: SourceStep): ScriptStep | undefined {
    const record = this.#record(step, "record", "venue");
    const values = Object.entries(step.fields ?? {}).map(([name, value]) => [
      this.#field(record, name, locateKey(step.fields!, name))?.property,
      value,
    ]);
    return record && { record: record.name, values: Object.fromEntries(values) };
  }

  #record(node: object | undefined, key: string, from: Sender): RecordType | undefined {
    const name = this.#need(node as Names | undefined, key);
    if (name === undefined) return undefined;
    const [record, at] = [this.#records.get(name), locate(node!, key)];
    if (record === undefined) {
      this.#diagnostics.error(at, "unknown-message", `There is no record ${name}.`, {
        name,
        among: this.#records.keys(),
      });
    } else if ((record.framing.from ?? from) !== from) {
      this.#diagnostics.error(at, "invalid-value", `The ${from} does not send ${name}.`);
    }
    return record;
  }

  #field(record: RecordType | undefined, name: string, at: Location): RecordField | undefined {
    const fields = record?.members.filter((member) => member.kind === "field");
    const field = fields?.find(({ spec }) => spec.name === name);
    if (fields !== undefined && field === undefined) {
      const among = fields.map(({ spec }) => spec.name);
      this.#diagnostics.error(at, "unknown-field", `${record!.name} has no field ${name}.`, { name, among });
    }
    return field;
  }

  /** The schema cannot require a key, since a base may give it. */
  #need<Node extends object, Key extends keyof Node & string>(
    node: Node | undefined,
    key: Key,
  ): NonNullable<Node[Key]> | undefined {
    if (node !== undefined && node[key] == null) {
      this.#diagnostics.error(locate(node), "missing-key", `The session needs "${key}" here.`);
    }
    return node?.[key] ?? undefined;
  }
}
