import { DELIVERIES } from "../script-data.js";

export type Child = Node | string | undefined | false;

/** Strings become text and never markup. */
export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  attributes: Readonly<Record<string, string>> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Name] {
  const made = document.createElement(name);
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value);
  for (const child of children) if (child) made.append(child);
  return made;
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** From a path counted from the site's root. */
export function urlOf(path: string): string {
  return (document.documentElement.dataset["base"] ?? "") + path;
}

const deliveries = new Map<string, Promise<unknown>>();

/** Loads one of the site's data scripts, once unless it fails. */
export function delivered<Value>(path: string): Promise<Value> {
  const load = (resolve: (value: unknown) => void, reject: (error: Error) => void): void => {
    const script = element("script", { src: urlOf(path) });
    script.onload = script.onerror = () => {
      const value = (Reflect.get(globalThis, DELIVERIES) as Map<string, unknown> | undefined)?.get(path);
      if (value !== undefined) return resolve(value);
      deliveries.delete(path);
      reject(new Error(`${path} could not be loaded. Was the whole site copied?`));
    };
    document.head.append(script);
  };
  if (!deliveries.has(path)) deliveries.set(path, new Promise(load));
  return deliveries.get(path) as Promise<Value>;
}

export function button(label: string, style: string, onClick: () => void): HTMLButtonElement {
  const made = element("button", { type: "button", class: style }, label);
  made.addEventListener("click", onClick);
  return made;
}
