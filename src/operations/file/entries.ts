import { type SecureContextOptions, createSecureContext } from "node:tls";
import type { Sender } from "../../fix/policy.js";
import type { Venue } from "../../fix/venue.js";
import { type ConnectOptions, type ListenOptions, checkConnectOptions, checkListenOptions } from "../../session.js";
import { didYouMean } from "../../text/suggest.js";
import { listOf, quoteValue } from "../../text/wording.js";
import type { Mistake } from "./mistakes.js";
import { isPlain } from "./references.js";
import type { ChosenStore } from "./stores.js";

const NAME = /^[\p{L}\d][\p{L}\d _.-]{0,63}$/u;

/** One key of `sessions`, checked. */
export type Entry = {
  readonly name: string;
  readonly venue: Venue;
  readonly role: Sender;
  readonly store: ChosenStore | undefined;
} & (
  | { readonly kind: "initiator"; readonly options: ConnectOptions }
  | { readonly kind: "listener"; readonly options: Omit<ListenOptions, "onSession"> }
);

export type Venues = Readonly<Record<string, Venue>>;

/** Gives the entry unless its venue is unknown. The paths of the mistakes start within it. */
export function entryOf(
  name: string,
  { venue: venueName, ...options }: Record<string, unknown>,
  store: ChosenStore | undefined,
  venues: Venues,
): { entry: Entry | undefined; mistakes: Mistake[] } {
  const venue = typeof venueName === "string" && Object.hasOwn(venues, venueName) ? venues[venueName] : undefined;
  const isListener = "peers" in options || "authenticate" in options;
  const mistakes = [...nameMistakes(name), ...tlsMistakes(options["tls"], isListener)];
  if ("onSession" in options) mistakes.push({ path: ["onSession"], message: "Give onSession to openSessions itself." });
  if (venue?.protocol !== "fix") return { entry: undefined, mistakes: [...mistakes, venueMistake(venueName, venues)] };
  const full = { ...options, store: store?.store };
  mistakes.push(
    ...(isListener ? checkListenOptions(venue, { ...full, onSession() {} }) : checkConnectOptions(venue, full)),
  );
  const role = options["as"] ?? (isListener ? "venue" : "client");
  return {
    entry: { name, venue, role, store, kind: isListener ? "listener" : "initiator", options: full } as Entry,
    mistakes,
  };
}

function nameMistakes(name: string): Mistake[] {
  const rule = 'A name starts with a letter or a digit, and has at most 64 of those, spaces, "_", "." and "-".';
  return NAME.test(name) ? [] : [{ path: [], message: rule }];
}

function venueMistake(name: unknown, venues: Venues): Mistake {
  const known = Object.keys(venues);
  const choices = `openSessions was given ${listOf(known.map(quoteValue), "and") || "no venues"}.`;
  if (typeof name !== "string") return { path: ["venue"], message: `venue must be the name of one. ${choices}` };
  if (known.includes(name))
    return { path: ["venue"], message: `${quoteValue(name)} is not the "venue" of a generated FIX dictionary.` };
  return { path: ["venue"], message: `There is no venue ${quoteValue(name)}. ${didYouMean(name, known) ?? choices}` };
}

/** Node would find these only at each connection, and passes over a `ca` that is a path. */
function tlsMistakes(tls: unknown, isListener: boolean): Mistake[] {
  if (!isPlain(tls)) return [];
  const isPem = (value: unknown): boolean => typeof value !== "string" || value.includes("-----BEGIN");
  const paths = ["ca", "cert", "key", "crl"].filter((key) => ![tls[key]].flat().every(isPem));
  if (paths.length > 0)
    return paths.map((key) => ({ path: ["tls", key], message: 'This is not PEM. Name a file as { "file": "path" }.' }));
  if (isListener && (tls["cert"] ?? tls["pfx"] ?? tls["SNICallback"]) === undefined) {
    return [{ path: ["tls"], message: "A listener needs cert and key, or pfx." }];
  }
  try {
    createSecureContext(tls as SecureContextOptions);
    return [];
  } catch (error) {
    // Node quotes a value of the wrong type, which may be a key.
    return [
      {
        path: ["tls"],
        message: `These settings do not work together: ${(error as Error).message.replace(/ Received.*/s, "")}`,
      },
    ];
  }
}

/** What an entry needs for itself alone, each with the key that says so and what to do about a clash. */
function claimsOf(entry: Entry): { place: unknown; what: string; key: string[]; says: (owner: string) => string }[] {
  const { name, venue, options, store } = entry;
  const claims = [
    {
      place: "names" as unknown,
      what: name.toLowerCase(),
      key: [] as string[],
      says: (owner: string) => `The name is taken by ${owner}.`,
    },
  ];
  if (entry.kind === "listener" && entry.options.port !== 0) {
    const what = `${entry.options.host || "127.0.0.1"} ${entry.options.port}`;
    claims.push({ place: "ports", what, key: ["port"], says: (owner) => `${owner} listens on this port.` });
  }
  const header = (options.header ?? {}) as Record<string, unknown>;
  const hasSubIds = (options.policy?.identifiedBy ?? venue.dialect.policy.identifiedBy) === "sub-ids";
  const subIds = hasSubIds ? [header["senderSubId"], header["targetSubId"]] : [];
  const peers = entry.kind === "listener" ? Object.keys(entry.options.peers ?? {}) : [entry.options.targetCompId];
  for (const peer of store === undefined ? [] : peers) {
    const what = JSON.stringify([
      venue.dialect.beginString,
      options.senderCompId,
      peer,
      options.qualifier || "",
      subIds,
    ]);
    const key = entry.kind === "listener" ? ["peers", peer!] : ["targetCompId"];
    claims.push({
      place: store!.place,
      what,
      key,
      says: (owner) => `${owner} has the same CompIDs in the same store. Give one a qualifier.`,
    });
  }
  return claims;
}

/** Where the added entries get in the way of each other, or of those that run. */
export function clashes(running: readonly Entry[], added: readonly Entry[]): Mistake[] {
  const owners = new Map<unknown, Map<string, string>>();
  return [...running, ...added].flatMap((entry, index) =>
    claimsOf(entry).flatMap(({ place, what, key, says }) => {
      if (!owners.has(place)) owners.set(place, new Map());
      const owner = owners.get(place)!.get(what);
      if (owner === undefined) owners.get(place)!.set(what, entry.name);
      if (owner === undefined || index < running.length) return [];
      return [{ path: ["sessions", entry.name, ...key], message: says(quoteValue(owner)) }];
    }),
  );
}
