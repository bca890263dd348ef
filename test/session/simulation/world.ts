import type { SessionPolicy } from "venuec/runtime";
import { MemoryTransport, TestClock } from "venuec/testing";
import { Random } from "../../support/random.js";

const POLICIES: SessionPolicy[] = [
  {},
  { resendChunk: 3 },
  { infinity: "none" },
  { recovery: "next-expected" },
  { recovery: "next-expected", onGap: "logout", onError: "logout" },
  { onGap: "drop" },
  { testRequestAtLogon: true },
  { rateLimit: { messages: 5, seconds: 1 } },
];

/** The session closes for twelve seconds, soon after the start. */
export const SCHEDULE = { timeZone: "UTC", start: "17:00:12", end: "17:00" };
export const [CLOSES_AT, OPENS_AT] = ["17:00:00", "17:00:12"].map((time) => Date.parse(`2026-03-02T${time}Z`)) as [
  number,
  number,
];
export const MAX_WAIT = 2000;

export type World = ReturnType<typeof worldOf>;

/** What a seed decides before anything runs. */
export function worldOf(seed: number) {
  const dice = new Random(seed);
  const random = (bound: number): number => dice.below(bound);
  const clock = new TestClock(new Date(CLOSES_AT - 3000 - random(8000)));
  const network = new MemoryTransport(clock);
  const oneIn = (count: number): boolean => random(count) === 0;
  const world = {
    ...{ random, oneIn, clock, network },
    isStormy: true,
    policy: POLICIES[seed % POLICIES.length]!,
    has: {
      schedule: oneIn(3),
      resetAtEachLogon: oneIn(6),
      resets: oneIn(4),
      secondSite: oneIn(5),
      smallQueues: oneIn(3),
      stubbornPeers: oneIn(4),
      deafToResets: oneIn(3),
      instantStore: oneIn(3),
    },
  };
  network.latency = () => (world.isStormy && oneIn(60) ? random(4000) : random(30));
  network.split = (bytes) => {
    const at = 1 + random(4 * bytes.length);
    return at < bytes.length ? [bytes.subarray(0, at), bytes.subarray(at)] : [bytes];
  };
  return world;
}
