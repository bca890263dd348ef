// What outlasts a reload or a visit to another page, but not the tab. A log is kept with its secrets masked.
import type { Place } from "./log-view.js";

interface Remembered {
  readonly log: { readonly text: string; readonly fileName: string | undefined };
  readonly choices: { readonly id: string; readonly from: string; readonly ignoreFraming: boolean };
  readonly place: Place;
}

/** Several sites may share an origin. */
const keyOf = (name: string): string => `venuec ${location.pathname} ${name}`;

/** False where the browser refuses: it has no room, or allows no storage. */
export function remember<Name extends keyof Remembered>(name: Name, value: Remembered[Name] | undefined): boolean {
  try {
    sessionStorage.removeItem(keyOf(name));
    if (value !== undefined) sessionStorage.setItem(keyOf(name), JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

export function recall<Name extends keyof Remembered>(name: Name): Remembered[Name] | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(keyOf(name)) ?? "null") as Remembered[Name] | null) ?? undefined;
  } catch {
    return undefined;
  }
}
