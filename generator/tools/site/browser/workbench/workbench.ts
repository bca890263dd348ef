import type { Sender } from "../../../../../src/fix/policy.js";
import { MAX_EDITED_CHARACTERS, MAX_KEPT_CHARACTERS, MAX_LOG_ENTRIES } from "../../log-limits.js";
import { button, byId, element } from "../dom.js";
import { codecOf } from "./codecs.js";
import { FOREIGN, type Fit, fitsOf } from "./fit.js";
import { InputBox } from "./input-box.js";
import { LogView, type Place } from "./log-view.js";
import type { Log } from "./log.js";
import { inSlices } from "./slices.js";
import { Refusal, type Source, checkSize, chunksOf, contentOf, linesOf } from "./source.js";
import { recall, remember } from "./tab-memory.js";
import { counted, verdictOn } from "./verdict.js";

const NOTHING: Source = { content: "" };

const dictionary = byId<HTMLSelectElement>("dictionary");
const sender = byId<HTMLSelectElement>("sender");
const ignoreFraming = byId<HTMLInputElement>("ignore-framing");
const fileChooser = byId<HTMLInputElement>("file");
const progress = byId<HTMLProgressElement>("progress");
const linkTarget = element("base", { target: "_blank" });
const ids = [...dictionary.options].map(({ value }) => value).filter((id) => id !== "");
const standardIds = [...dictionary.querySelectorAll<HTMLOptionElement>("#standards option")].map(({ value }) => value);

/** Takes a log from the box, a file or a link, reads it by a dictionary, and hands it to the view. */
export class Workbench {
  #source = NOTHING;
  /** The reader's own log, while an example or an empty page stands in its place. */
  #setAside: Source | undefined;
  #place: Place | undefined;
  #reading = new AbortController();
  readonly #box = new InputBox((content, isEdit) => {
    const { example } = this.#source;
    this.#open(isEdit && example ? { content, example } : { content }, isEdit ? this.#place : undefined);
  });
  readonly #view = new LogView((place) => {
    this.#place = place;
    if (this.#source.example === undefined) remember("place", place);
  });

  start(): void {
    for (const control of [dictionary, sender, ignoreFraming]) control.addEventListener("input", () => this.#reread());
    byId("open").addEventListener("click", () => fileChooser.click());
    byId("use-example").addEventListener("click", () => void this.#openExample());
    byId("clear").addEventListener("click", () => this.#replace(NOTHING));
    byId("undo").addEventListener("click", () => this.#replace(this.#setAside!, recall("place")));
    fileChooser.addEventListener("change", () => void this.#openFile(fileChooser.files![0]));
    this.#takeDrops();
    addEventListener("hashchange", () => location.hash.includes("=") && this.#followLink());
    const [kept, choices] = [recall("log"), recall("choices")];
    if (kept !== undefined)
      [this.#source, this.#place] = [{ content: kept.text, fileName: kept.fileName }, recall("place")];
    dictionary.value = ids.includes(choices?.id ?? "") ? choices!.id : "";
    sender.value = choices?.from ?? "";
    ignoreFraming.checked = choices?.ignoreFraming ?? false;
    this.#followLink();
  }

  #takeDrops(): void {
    const hasFile = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") === true;
    for (const type of ["dragover", "dragleave", "drop"] as const)
      addEventListener(type, (event) => {
        if (!hasFile(event)) return;
        event.preventDefault();
        document.body.classList.toggle("dropping", type === "dragover");
        if (type === "drop") void this.#openFile(event.dataTransfer!.files[0]);
      });
  }

  /** A link may choose the dictionary or bring an example. It is then taken out of the address, for a reload's sake. */
  #followLink(): void {
    const given = new URLSearchParams(location.hash.slice(1));
    const [id, text] = [given.get("venue") ?? "", given.get("text")];
    const from = (["client", "venue"] as const).find((side) => side === given.get("from"));
    if (ids.includes(id)) history.replaceState(null, "", location.pathname + location.search);
    if (ids.includes(id) && text !== null) return this.#replace({ content: text, example: { id, from } });
    if (ids.includes(id)) dictionary.value = id;
    this.#reread();
  }

  #reread(): void {
    remember("choices", { id: dictionary.value, from: sender.value, ignoreFraming: ignoreFraming.checked });
    const { example } = this.#source;
    const id = dictionary.value || example?.id;
    this.#open(example && id ? { ...this.#source, example: { ...example, id } } : this.#source, this.#place);
  }

  async #openExample(): Promise<void> {
    const id = dictionary.value || document.documentElement.dataset["venue"] || ids[0]!;
    await this.#attempt(async (signal) => {
      const { example } = await codecOf(id);
      signal.throwIfAborted();
      this.#replace({ content: example, example: { id } });
    });
  }

  async #openFile(file: File | undefined): Promise<void> {
    fileChooser.value = "";
    if (file === undefined) return;
    await this.#attempt(async (signal) => {
      const content = await contentOf(file);
      signal.throwIfAborted();
      this.#replace({ content, fileName: file.name });
    }, file.name);
  }

  #replace(source: Source, place?: Place): void {
    this.#box.empty();
    this.#open(source, place);
  }

  #open(source: Source, place: Place | undefined): void {
    const isOwn = (each: Source): boolean => each.example === undefined && each.content.length > 0;
    if (isOwn(source)) this.#setAside = undefined;
    else if (isOwn(this.#source) && (source === NOTHING || source.example)) this.#setAside = this.#source;
    byId("undo").hidden = this.#setAside === undefined;
    [this.#source, this.#place] = [source, place];
    if (source.example === undefined) remember("log", undefined);
    void this.#attempt((signal) => this.#read(source, signal), source.fileName);
  }

  /** Ends what was under way, and takes its verdict off the screen at once. */
  async #attempt(work: (signal: AbortSignal) => Promise<void>, fileName = "fix.log"): Promise<void> {
    this.#reading.abort();
    const { signal } = (this.#reading = new AbortController());
    this.#view.hide();
    for (const id of ["summary", "suggestion", "source-note"]) byId(id).replaceChildren();
    [progress.hidden, byId("welcome").hidden] = [false, true];
    progress.removeAttribute("value");
    try {
      await work(signal);
    } catch (error) {
      if (signal.aborted) return;
      this.#box.empty();
      byId("summary").textContent = (error as Error).message;
      const command = element("code", {}, `venuec decode ${dictionary.value} ${fileName}`.replace("  ", " "));
      if (error instanceof Refusal) byId("summary").append(" Use ", command);
    }
    if (!signal.aborted) progress.hidden = true;
  }

  async #read(source: Source, signal: AbortSignal): Promise<void> {
    const { content, example } = source;
    linkTarget.remove();
    byId("welcome").hidden = content.length > 0;
    if (content.length === 0) return this.#box.empty();
    checkSize(content.length);
    const chosen = example?.id ?? dictionary.value;
    const fits = example === undefined ? await fitsOf(content, chosen) : [];
    const id = chosen || (fits[0]?.id ?? ids[0]!);
    const from = (sender.value as Sender | "") || example?.from;
    // As in `venuec decode` without a dictionary: every venue adds tags of its own to the standard.
    const unknownTags = standardIds.includes(id) ? "keep" : undefined;
    const log = (await codecOf(id)).newLog({ from, unknownTags, ignoreFraming: ignoreFraming.checked });
    signal.throwIfAborted();
    const chunks = chunksOf(content);
    await inSlices(chunks.length, signal, (index) => {
      log.push(chunks[index]!);
      progress.value = (index + 1) / chunks.length;
      if (log.entries.length > MAX_LOG_ENTRIES)
        throw new Refusal(`That is over ${counted(MAX_LOG_ENTRIES, log.noun)}, which is all that this page takes.`);
    });
    log.end();
    document.documentElement.dataset["venue"] = id;
    this.#showSource(source, log, fits[0]?.id !== id && fits[0]?.seesSecret === true);
    this.#suggest(id, fits, log);
    if (log.entries.length > 0) await this.#view.show(log, this.#place);
    signal.throwIfAborted();
    byId("summary").textContent = verdictOn(log);
  }

  /** `mayHideMore`: the dictionary that fits sees a secret, which the chosen one may not. */
  #showSource({ content, fileName, example }: Source, log: Log, mayHideMore: boolean): void {
    const lines = content.length > MAX_KEPT_CHARACTERS ? undefined : linesOf(content);
    const [whole, masked] = [lines?.join("\n"), lines && log.masked(lines).join("\n")];
    const text = mayHideMore && masked === whole ? undefined : masked;
    if (fileName !== undefined) this.#box.empty(`${fileName} is open.`);
    else if (content.length > MAX_EDITED_CHARACTERS) this.#box.empty("The paste is too long to edit here.");
    else if (text === undefined) this.#box.empty("The paste seems to hold a secret, so it is not shown.");
    else this.#box.show(text);
    const isKept = example !== undefined || (text !== undefined && remember("log", { text, fileName }));
    if (!isKept) document.head.append(linkTarget);
    const notes = [
      masked !== whole && "Secrets are masked.",
      !isKept && "A reload loses this log, so links open in a new tab.",
    ];
    byId("source-note").textContent = notes.filter(Boolean).join(" ");
  }

  #suggest(id: string, fits: readonly Fit[], { entries }: Log): void {
    const [best] = fits;
    const name = (each: string): HTMLElement => element("code", {}, each);
    if (best === undefined)
      return byId("suggestion").append(this.#source.example ? "An example of " : "Read as ", name(id), ".");
    if (dictionary.value === "") {
      const ties = fits.filter((fit) => fit !== best && !fit.isStandard && fit.misfit === best.misfit).length;
      const nearest = fits.find(({ isLikely, isStandard }) => isLikely && !isStandard);
      const how = !best.isLikely
        ? "but no dictionary here fits it well"
        : best.isStandard
          ? "the plain standard, since no venue here fits it as well"
          : `which fits ${ties === 0 ? "best" : `no better than ${counted(ties, "other")}`}`;
      byId("suggestion").append("Read as ", name(id), `, ${how}.`);
      if (best.isStandard && nearest !== undefined) byId("suggestion").append(" ", this.#offer(nearest.id, "Try", ""));
      return;
    }
    const own = fits.find((fit) => fit.id === id)?.misfit ?? Infinity;
    const isSound = entries.length > 0 && entries.every(({ problemCount }) => problemCount === 0);
    // The standard allows more than any venue, which is no reason to leave the venue that was chosen.
    if (isSound || !best.isLikely || own < 2 * best.misfit || own === best.misfit || (best.isStandard && own < FOREIGN))
      return;
    byId("suggestion").append("This looks like ", name(best.id), ". ", this.#offer(best.id, "Use", "primary"));
  }

  #offer(id: string, verb: string, style: string): HTMLElement {
    return button(`${verb} ${id}`, style, () => {
      dictionary.value = id;
      dictionary.focus();
      this.#reread();
    });
  }
}
