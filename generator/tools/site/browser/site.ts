// What every page runs. Each part only adds to a page that reads without it.
import { enableCopying } from "./copy.js";
import { enableSearch } from "./search-box.js";
import { applyTheme, enableThemeSwitch } from "./theme.js";
import { enableVenueChoice } from "./venue-choice.js";

// Before the first paint, so that nothing flashes or jumps.
document.documentElement.classList.add("has-script");
applyTheme();

document.addEventListener("DOMContentLoaded", () => {
  enableThemeSwitch();
  enableSearch();
  enableCopying();
  enableVenueChoice();
  showPlaceInMenu();
});

function showPlaceInMenu(): void {
  const current = document.querySelector<HTMLElement>(".menu .layouts [aria-current]");
  const menu = current?.closest(".menu");
  if (current && menu && current.offsetTop > menu.clientHeight - current.offsetHeight)
    menu.scrollTop = current.offsetTop - menu.clientHeight / 2;
}
