import type { RecordsDictionary, ScriptStep } from "../../../model/records/record-model.js";
import { sampleFile } from "../../../analysis/samples/records.js";
import type { FieldValues } from "../options.js";

const DAY = 86_400_000;

/** What a simulated feed publishes: the dictionary's own script, or else a sample of each sequenced record in turn. */
export class Script {
  readonly opening: readonly ScriptStep[];
  readonly round: readonly ScriptStep[];
  readonly #samples: ReadonlyMap<string, FieldValues>;

  constructor(dictionary: RecordsDictionary) {
    const { records, format, simulation } = dictionary;
    const sequenced = records.filter(({ framing }) => framing.prefix === format.session!.sequencedPrefix);
    const samples = sampleFile(dictionary, sequenced).filter(({ record }) => sequenced.includes(record));
    this.#samples = new Map(samples.map(({ record, values }) => [record.name, values]));
    this.opening = simulation?.opening ?? [];
    this.round = simulation?.round.length
      ? simulation.round
      : sequenced.map(({ name }) => ({ record: name, values: {} }));
  }

  get kinds(): string[] {
    return [...this.#samples.keys()];
  }

  sampleOf(kind: string): FieldValues | undefined {
    return this.#samples.get(kind);
  }
}

/** A step's values with `{round}` and `{millisecondsOfDay}` filled in. */
export function valuesOf({ values }: ScriptStep, round: number, now: number): FieldValues {
  const filled = (value: string | number): string | number => {
    if (value === "{millisecondsOfDay}") return now % DAY;
    return typeof value === "string" ? value.replaceAll("{round}", String(round)) : value;
  };
  return Object.fromEntries(Object.entries(values).map(([property, value]) => [property, filled(value)]));
}
