import type { Venue } from "../../../../src/fix/venue.js";
import { type FixModule, instantiate } from "../../../emit/typescript/in-memory.js";
import type { FixDictionary, Message } from "../../../model/fix/fix-model.js";
import type { Settings } from "../settings.js";
import { Builder } from "./build/builder.js";
import { Catalogue } from "./catalogue.js";
import { HeldClock } from "./held-clock.js";
import { Reports } from "./orders/reports.js";

/** What all sessions on one port share. */
export interface Stage {
  readonly dictionary: FixDictionary;
  readonly module: FixModule;
  /** As the order engine takes it. */
  readonly venue: Venue;
  readonly catalogue: Catalogue;
  readonly builder: Builder;
  readonly reports: Reports;
  readonly settings: Settings;
  readonly sessionClock: HeldClock;
}

const compiled = new WeakMap<FixDictionary, Promise<FixModule>>();

export function compiledOnce(dictionary: FixDictionary): Promise<FixModule> {
  if (!compiled.has(dictionary)) compiled.set(dictionary, instantiate(dictionary));
  return compiled.get(dictionary)!;
}

/** `copies` are the reports of a drop copy, which the ids must fit too. */
export async function stageOf(
  dictionary: FixDictionary,
  settings: Settings,
  copies?: readonly Message[],
): Promise<Stage> {
  const module = await compiledOnce(dictionary);
  const catalogue = new Catalogue(dictionary);
  const builder = new Builder(dictionary, module, copies);
  const reports = new Reports(dictionary, catalogue, builder);
  const [venue, sessionClock] = [catalogue.withRoles(module.venue), new HeldClock(settings.clock)];
  return { dictionary, module, venue, catalogue, builder, reports, settings, sessionClock };
}
