import { byId } from "./dom.js";

const KEY = "venuec-theme";
const root = document.documentElement;

/** A browser may refuse storage, above all to a file. The choice then lasts for the page. */
function withStorage<Result>(use: (storage: Storage) => Result): Result | undefined {
  try {
    return use(localStorage);
  } catch {
    return undefined;
  }
}

export function applyTheme(): void {
  const chosen = withStorage((storage) => storage.getItem(KEY));
  if (chosen === "light" || chosen === "dark") root.dataset["theme"] = chosen;
}

export function enableThemeSwitch(): void {
  const button = byId("theme");
  const system = matchMedia("(prefers-color-scheme: dark)");
  const isDark = (): boolean => (root.dataset["theme"] ?? (system.matches ? "dark" : "light")) === "dark";
  const show = (): void => button.setAttribute("aria-pressed", String(isDark()));
  button.addEventListener("click", () => {
    const theme = isDark() ? "light" : "dark";
    root.dataset["theme"] = theme;
    withStorage((storage) => storage.setItem(KEY, theme));
    show();
  });
  system.addEventListener("change", show);
  show();
}
