import { setImmediate as nextTurn } from "node:timers/promises";
import { Party } from "./party.js";
import { type World, worldOf } from "./world.js";

export interface Run {
  readonly world: World;
  readonly client: Party;
  readonly sites: readonly Party[];
  /** All that happened, a line each. */
  readonly trace: string[];
  /** How often an operator had to start the numbers again at both ends. */
  rescues: number;
  isAtRest: boolean;
}

/** A client and a venue go through a storm that the seed decides, and then through a calm in which to recover. */
export async function simulate(seed: number): Promise<Run> {
  const world = worldOf(seed);
  const trace: string[] = [];
  const sites = (["primary", "recovery"] as const)
    .slice(0, world.has.secondSite ? 2 : 1)
    .map((name) => new Party(world, name, trace));
  const run: Run = { world, sites, trace, client: new Party(world, "client", trace), rescues: 0, isAtRest: false };
  for (let step = 0; step < 60; step++) {
    await advance(world, world.oneIn(4) ? world.random(1500) : world.random(40));
    strike(run);
    if (world.oneIn(4)) for (const { session } of [run.client, ...sites]) session?.resumeDelivery();
  }
  world.isStormy = false;
  trace.push("calm");
  // Once at rest, a last message goes each way, to show that the session still works.
  for (let [round, hasProbed] = [0, false]; round < 200 && !run.isAtRest; round++) {
    await advance(world, 2000);
    operate(run);
    const site = sites.find(({ session }) => session?.state === "ready");
    if (site === undefined || run.client.session?.state !== "ready" || !isSettled(run, site)) continue;
    if (!hasProbed) for (const party of [run.client, site]) party.send().catch(() => {});
    [run.isAtRest, hasProbed] = [hasProbed, true];
  }
  return run;
}

async function advance({ clock }: World, milliseconds: number): Promise<void> {
  let isOver = false;
  clock.after(milliseconds, () => (isOver = true));
  do await nextTurn();
  while (!isOver && clock.step());
}

function strike({ world, client, sites, trace }: Run): void {
  const { random, oneIn, has, network } = world;
  const party = oneIn(2) ? client : sites[random(sites.length)]!;
  const dice = random(100);
  if (dice < 7) network.cut();
  else if (dice < 12) party.crash(!oneIn(4));
  else if (dice < 16) party.machine.skew = random(6000) - 3000;
  else if (dice < 19) void party.session?.pause().then(() => party.session?.resume());
  else if (dice < 24 && has.resets && party.session?.state === "ready") party.session.reset().catch(() => {});
  else for (let burst = random(has.smallQueues ? 14 : 4); burst >= 0; burst--) party.send().catch(() => {});
  if (dice < 24) trace.push(`dice ${dice} for ${party.name}`);
}

/** Does what the runbook says of a session that has stopped, and closes the books of a site that the client has left. */
function operate(run: Run): void {
  const { client, sites } = run;
  const parties = [client, ...sites];
  for (const { session } of parties) session?.resumeDelivery();
  const stops = parties.flatMap(({ session }) => (session?.state === "paused" ? (session.status.stoppedBy ?? []) : []));
  const needsReset = stops.some((text) => !text.includes("were not resent"));
  if (needsReset && parties.every(({ session }) => session !== undefined)) {
    run.rescues++;
    run.trace.push(`rescue ${stops.join()}`);
    const sessions = parties.map(({ session }) => session!);
    void Promise.all(sessions.map((session) => session.pause()))
      .then(() => Promise.all(sessions.map((session) => session.reset())))
      .then(() => sessions.forEach((session) => session.resume()));
  } else if (stops.length > 0) client.session?.resume();
  if (!sites.some(({ session }) => session?.state === "ready")) return;
  for (const { session } of sites)
    if (session?.state === "disconnected" && session.status.unconfirmed + session.status.waiting > 0)
      void session.reset();
}

function isSettled({ client, sites }: Run, site: Party): boolean {
  const isKnown = (sender: Party, receivers: readonly Party[]): boolean =>
    sender.stored.every(
      (id) =>
        sender.unconfirmed.has(id) || receivers.some(({ handled, diedWith }) => handled.has(id) || diedWith.has(id)),
    );
  const isIdle = (party: Party): boolean => party.session?.status.undelivered === 0 && party.unsettled === 0;
  return (
    [client, site].every(({ session }) => session!.status.healthy) &&
    [client, ...sites].every(isIdle) &&
    isKnown(client, sites) &&
    sites.every((each) => isKnown(each, [client]))
  );
}
