import { byId } from "./dom.js";

const all = <Found extends HTMLElement>(selector: string, within: ParentNode = document): Found[] => [
  ...within.querySelectorAll<Found>(selector),
];

/** On a comparison, shows the chosen venues and marks where they differ. The address holds the choice. */
export function enableVenueChoice(): void {
  const choices = document.getElementById("venues");
  if (choices === null) return;
  const boxes = all<HTMLInputElement>("input", choices);
  const toggle = choices.querySelector("button")!;
  const onlyDifferences = byId<HTMLInputElement>("only-differences");
  const given = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));
  const followAddress = (): void => {
    const wanted = given().get("venues")?.split(",");
    for (const box of boxes) box.checked = wanted?.includes(box.value) ?? true;
    onlyDifferences.checked = given().get("rows") === "differing";
    toggle.textContent = boxes.every(({ checked }) => checked) ? "None" : "All";
    show(
      new Set(boxes.filter(({ checked }) => checked).map(({ value }) => value)),
      onlyDifferences.checked,
      given().get("first"),
    );
  };
  const noteChoice = (): void => {
    const chosen = boxes.filter(({ checked }) => checked).map(({ value }) => value);
    const parts = [
      given().has("first") && `first=${encodeURIComponent(given().get("first")!)}`,
      chosen.length < boxes.length && `venues=${chosen.map(encodeURIComponent).join(",")}`,
      onlyDifferences.checked && "rows=differing",
    ];
    history.replaceState(null, "", `#${parts.filter(Boolean).join("&")}`);
    followAddress();
  };
  toggle.addEventListener("click", () => {
    const isAll = boxes.every(({ checked }) => checked);
    for (const box of boxes) box.checked = !isAll;
    noteChoice();
  });
  for (const control of [choices, onlyDifferences]) control.addEventListener("change", noteChoice);
  addEventListener("hashchange", () => location.hash.includes("=") && followAddress());
  addEventListener("pageshow", followAddress);
}

function show(chosen: ReadonlySet<string>, onlyDifferences: boolean, first: string | null): void {
  for (const row of all(".matrix tr")) {
    const cells = all("[data-venue]", row);
    row.firstElementChild!.after(...cells.filter(({ dataset }) => dataset["venue"] === first));
    for (const cell of cells) cell.hidden = !chosen.has(cell.dataset["venue"]!);
    if (row.closest("thead") !== null) continue;
    const shown = cells.filter(({ hidden }) => !hidden);
    const differs = row.classList.toggle("differs", new Set(shown.map(({ dataset }) => dataset["variant"])).size > 1);
    row.hidden = shown.every(({ className }) => className === "absent") || (onlyDifferences && !differs);
  }
}
