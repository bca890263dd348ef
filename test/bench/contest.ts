import { startLineProcess } from "./line-process.js";

const ROUNDS = 40;

type Work = "decode" | "encode" | "build" | "floor";

export type Rates = Record<Work, number>;

/**
 * The best rate of each driver at each work that it names when it is ready. All stay alive and take short rounds in
 * turn, so that a slow spell of the machine does not fall on one alone.
 */
export async function bestRates(
  commands: string[][],
  wanted: Work[] = ["decode", "encode", "floor"],
): Promise<Rates[]> {
  const drivers = commands.map(startLineProcess);
  try {
    const works = await Promise.all(drivers.map((driver) => driver.next()));
    const best = drivers.map((): Rates => ({ decode: 0, encode: 0, build: 0, floor: 0 }));
    for (const work of wanted) {
      for (let round = 0; round < ROUNDS; round++) {
        for (const [index, driver] of drivers.entries()) {
          if (works[index].includes(work)) best[index][work] = Math.max(best[index][work], ...(await driver.ask(work)));
        }
      }
    }
    return best;
  } finally {
    await Promise.all(drivers.map((driver) => driver.stop()));
  }
}
