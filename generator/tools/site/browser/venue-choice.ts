/** On a comparison, shows only the chosen venues and the fields that one of them has. */
export function enableVenueChoice(): void {
  const choices = document.getElementById("venues");
  if (choices === null) return;
  const boxes = [...choices.querySelectorAll("input")];
  const toggle = choices.querySelector("button")!;
  const update = (): void => {
    const chosen = new Set(boxes.filter(({ checked }) => checked).map(({ value }) => value));
    for (const cell of document.querySelectorAll<HTMLElement>(".matrix [data-venue]"))
      cell.hidden = !chosen.has(cell.dataset["venue"]!);
    for (const row of document.querySelectorAll<HTMLElement>(".matrix tbody tr"))
      row.hidden = row.querySelector("td:not(.absent, [hidden])") === null;
    toggle.textContent = chosen.size === boxes.length ? "None" : "All";
  };
  toggle.addEventListener("click", () => {
    const isAll = boxes.every(({ checked }) => checked);
    for (const box of boxes) box.checked = !isAll;
    update();
  });
  choices.addEventListener("change", update);
  // Going back to the page brings back the boxes as they were left.
  addEventListener("pageshow", update);
}
