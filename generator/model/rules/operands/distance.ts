import { daysBetween, secondsBetween } from "../../../../src/fix/values/instants.js";
import { toDate, toTimestamp } from "../../../../src/text/time.js";
import type { OperandKind } from "../kind.js";
import { asText } from "./computed.js";
import type { Operand } from "./index.js";

/** How much later the second is than the first. Days are those of the calendar, whatever the time of day. */
export interface Distance {
  readonly kind: "days" | "seconds";
  readonly sort: "number";
  readonly of: readonly Operand[];
}

export const days = distance("days", daysBetween, 86_400_000);
export const seconds = distance("seconds", secondsBetween, 1000);

function distance<Kind extends Distance["kind"]>(
  kind: Kind,
  between: typeof daysBetween,
  milliseconds: number,
): OperandKind<Distance & { kind: Kind }> {
  /** The time that lies `count` units from `anchor`, spelt like `model`. */
  const moved = (anchor: string | undefined, count: number, model = ""): string[] => {
    if (anchor === undefined || secondsBetween(anchor, anchor) === undefined) return [];
    const time = new Date(+toDate(kind === "days" ? anchor.slice(0, 8) : anchor) + count * milliseconds);
    if (!(time.getUTCFullYear() >= 0 && time.getUTCFullYear() <= 9999)) return [];
    if (kind === "days") return [toTimestamp(time).slice(0, 8) + model.slice(8)];
    return [toTimestamp(time, /\.(\d+)/.exec(model)?.[1]!.length ?? 0)];
  };
  return {
    keys: [kind],
    read(source, reader) {
      const of = reader.operands(source, kind, "instant", 2);
      return of && { kind, sort: "number", of };
    },
    references: ({ of }, within) => of.flatMap(within.operand),
    english: ({ of }, words) => `the number of ${kind} from ${of.map(words.noun).join(" to ")}`,
    code: ({ of }, code) => code.call(`${kind}Between`, ...of.map(code.operand)),
    value: ({ of }, sample) => asText(between(sample.value(of[0]!), sample.value(of[1]!))),
    steps({ of }, targets, sample) {
      const [start, end] = of.map(sample.value);
      return [
        ...sample.stepsTo(
          of[0]!,
          targets.flatMap((target) => moved(end, -Number(target), start)),
        ),
        ...sample.stepsTo(
          of[1]!,
          targets.flatMap((target) => moved(start, Number(target), end)),
        ),
      ];
    },
  };
}
