import { byId } from "./dom.js";

const CONFIRMATION_MS = 1500;

export function enableCopying(): void {
  for (const button of document.querySelectorAll<HTMLElement>("[data-copy]")) {
    const label = button.textContent;
    button.addEventListener("click", async () => {
      const copied = await copy(textOf(byId(button.dataset["copy"]!), "soh" in button.dataset));
      button.textContent = byId("copy-status").textContent = copied ? "Copied" : "Could not copy";
      setTimeout(() => {
        button.textContent = label;
        byId("copy-status").textContent = "";
      }, CONFIRMATION_MS);
    });
  }
}

function textOf(source: HTMLElement, withSoh: boolean): string {
  const isSeparator = (node: Node): boolean => node instanceof Element && node.className === "soh";
  return [...source.childNodes].map((node) => (withSoh && isSeparator(node) ? "\x01" : node.textContent)).join("");
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A site on plain HTTP has no clipboard API.
    const supply = (event: ClipboardEvent): void => {
      event.clipboardData?.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", supply);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", supply);
    return copied;
  }
}
