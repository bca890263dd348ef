import { readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { countOf } from "../../../src/text/wording.js";
import type { FixDictionary } from "../../model/fix/fix-model.js";
import type { Dictionary } from "../../model/load.js";
import { fingerprintOf } from "./fingerprint.js";
import { fixChapter, notesWithoutPages } from "./fix/chapter.js";
import { Comparisons } from "./fix/comparisons.js";
import { MAX_LOG_MEGABYTES } from "./log-limits.js";
import type { Page } from "./page.js";
import { ABOUT, DECODER, FINGERPRINTS, HOME, SEARCH_ENTRIES, codecPath, sectionPath } from "./paths.js";
import { recordsChapter } from "./records/chapter.js";
import { Renderer } from "./renderer.js";
import type { SearchEntry } from "./script-data.js";
import { codecScript, compileCodec, dataScript, pageScripts } from "./scripts.js";

export interface SiteOptions {
  /** Templates, styles and browser sources are not compiled, so they lie here and not beside the running code. */
  readonly packageRoot: string;
  /** Such a dictionary is marked as unofficial, and its examples import its code from the package. */
  readonly isBuiltIn?: (dictionary: Dictionary) => boolean;
  /** These get no pages. The decoder has them for a log that is of none of the site's venues. */
  readonly standards?: readonly FixDictionary[];
}

export interface Site {
  /** The text of each file, by its path from the site's root. */
  readonly files: ReadonlyMap<string, string>;
  readonly warnings: readonly string[];
}

/** Later ones override earlier ones. */
const STYLES = ["base", "frame", "reference", "ruler", "comparison", "phone", "workbench", "card", "paper"];

/** The dictionaries' ids must differ, by more than letter case. */
export async function emitSite(dictionaries: readonly Dictionary[], options: SiteOptions): Promise<Site> {
  const sources = realpathSync(join(options.packageRoot, "generator/tools/site"));
  const comparisons = new Comparisons(dictionaries.filter((dictionary) => dictionary.protocol === "fix"));
  const renderer = new Renderer(join(sources, "templates"), { hasComparisons: comparisons.size > 0 });
  const scripts = await pageScripts(join(sources, "browser"));
  const files = new Map([
    ["assets/site.css", styleSheet(join(sources, "styles"))],
    ["assets/site.js", scripts.site],
    ["assets/decoder.js", scripts.decoder],
  ]);
  const builtIns = new Set(dictionaries.filter((dictionary) => options.isBuiltIn?.(dictionary)).map(({ id }) => id));
  const add = (pages: Iterable<Page>): void => {
    for (const page of pages)
      files.set(page.path, renderer.render(page, page.menu ? builtIns.has(page.menu.id) : builtIns.size > 0));
  };
  const entries: (readonly SearchEntry[])[] = [];
  const warnings: string[] = [];
  for (const dictionary of dictionaries) {
    const { id, title } = dictionary;
    const codec = await compileCodec(dictionary);
    const code = {
      exports: codec.exports,
      module: builtIns.has(id) ? `venuec/venues/${id}` : `./generated/${id}/index.js`,
    };
    const chapter =
      dictionary.protocol === "fix" ? fixChapter(dictionary, code, comparisons) : recordsChapter(dictionary, code);
    add(chapter.pages);
    files.set(codecPath(id), codecScript(codecPath(id), codec, chapter.notes));
    entries.push([{ kind: "venue", venue: id, name: title, code: "", owner: "", href: sectionPath(id, "index") }]);
    entries.push(chapter.entries);
    warnings.push(...chapter.warnings.map((warning) => `${id}: ${warning}`));
  }
  const { standards = [] } = options;
  for (const standard of standards) {
    const [path, codec] = [codecPath(standard.id), await compileCodec(standard)];
    files.set(path, codecScript(path, codec, notesWithoutPages(standard, { exports: codec.exports, module: "" })));
  }
  add(comparisons.pages());
  add(frontPages(dictionaries, standards, comparisons.size > 0, builtIns.size > 0));
  files.set(SEARCH_ENTRIES, dataScript(SEARCH_ENTRIES, entries.flat()));
  const prints = [
    ...dictionaries.map(fingerprintOf),
    ...standards.map((each) => ({ ...fingerprintOf(each), isStandard: true })),
  ];
  files.set(FINGERPRINTS, dataScript(FINGERPRINTS, prints));
  return { files, warnings };
}

function styleSheet(folder: string): string {
  return STYLES.map((name) => readFileSync(join(folder, `${name}.css`), "utf8").replaceAll("\r\n", "\n")).join("\n");
}

function frontPages(
  dictionaries: readonly Dictionary[],
  standards: readonly Dictionary[],
  hasComparisons: boolean,
  hasBuiltIns: boolean,
): Page[] {
  const shelves = [
    { heading: "FIX", cards: dictionaries.filter(({ protocol }) => protocol === "fix").map(cardOf) },
    { heading: "Record formats", cards: dictionaries.filter(({ protocol }) => protocol === "records").map(cardOf) },
  ].filter(({ cards }) => cards.length > 0);
  return [
    { path: HOME, template: "home", title: "Venue reference", view: { shelves, hasComparisons, hasBuiltIns } },
    { path: ABOUT, template: "about", title: "How to read this site", view: { hasBuiltIns } },
    {
      path: DECODER,
      template: "decoder",
      title: "Decoder",
      view: { shelves, standards: standards.map(cardOf), megabytes: MAX_LOG_MEGABYTES },
    },
  ];
}

function cardOf(dictionary: Dictionary): object {
  const { id, title, doc } = dictionary;
  const facts =
    dictionary.protocol === "fix"
      ? [dictionary.beginString, countOf(dictionary.messages.length, "message")]
      : [
          dictionary.format.delimiter === undefined ? "Fixed width" : "Delimited",
          countOf(dictionary.records.length, "record"),
        ];
  return { id, title, doc, facts, href: sectionPath(id, "index") };
}
