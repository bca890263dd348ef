import { join, posix } from "node:path";
import { applyChanges } from "../../generator/emit/output.js";
import { planSite } from "../../generator/tools/site/site-output.js";
import { emitSite } from "../../generator/tools/site/site.js";
import { loadDictionary } from "../../generator/index.js";
import { writeFiles } from "../support/compile.js";
import { root } from "../support/environment.js";

export function load(idOrPath: string) {
  const { dictionary, diagnostics } = loadDictionary(idOrPath);
  if (dictionary === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return dictionary;
}

/** The site of these dictionaries, each saved in `folder` under its id. */
export function siteOf(folder: string, sources: Record<string, object>, standardIds: readonly string[] = []) {
  const paths = Object.entries(sources).map(([id, source]) => writeFiles(folder, { [`${id}.json`]: source }));
  const standards = standardIds.map(load).filter((standard) => standard.protocol === "fix");
  return emitSite(paths.map(load), { packageRoot: root, standards });
}

/** Writes it under a path that needs escaping in a URL, and gives that path. */
export async function writeSite(
  folder: string,
  sources: Record<string, object>,
  standardIds?: readonly string[],
): Promise<string> {
  const out = join(folder, "a b#ç", "site");
  applyChanges(planSite(out, (await siteOf(folder, sources, standardIds)).files));
  return out;
}

const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"' };

export function textOf(html: string): string {
  return html
    .replace(/<[^>]*>/g, "")
    .replace(/&#x(\w+);|&(\w+);/g, (_, code, name) =>
      code ? String.fromCharCode(parseInt(code, 16)) : ENTITIES[name]!,
    );
}

/** Every link, script and search result that leads to no file or to no element, and every id that is there twice. */
export function linkFaults(files: ReadonlyMap<string, string>): string[] {
  const pages = [...files].filter(([path]) => path.endsWith(".html"));
  const faults: string[] = [];
  const ids = new Map<string, Set<string>>();
  for (const [path, html] of pages) {
    const found = [...html.matchAll(/<\w[^>]* id="([^"]*)"/g)].map(([, id]) => textOf(id!));
    ids.set(path, new Set(found));
    if (ids.get(path)!.size < found.length) faults.push(`${path} repeats an id`);
  }
  const check = (from: string, link: string) => {
    const [file, fragment] = link.split("#") as [string, string?];
    const target = file === "" ? from : posix.join(posix.dirname(from), file);
    const venue = target === "decoder.html" && new URLSearchParams(fragment).get("venue");
    const id = venue || (target.startsWith("compare/") && new URLSearchParams(fragment).get("first"));
    const isThere = id ? files.has(`venues/${id}/codec.js`) : fragment ? ids.get(target)?.has(fragment) : true;
    if (!files.has(target) || !isThere) faults.push(`${from} -> ${link}`);
  };
  for (const [path, html] of pages)
    for (const link of new Set([...html.matchAll(/ (?:href|src)="(?!data:)([^"]*)"/g)].map(([, each]) => each!)))
      check(path, textOf(link));
  const scope: { venuecDeliveries?: Map<string, { href: string }[]> } = {};
  new Function("globalThis", files.get("assets/search-entries.js")!)(scope);
  for (const { href } of scope.venuecDeliveries!.get("assets/search-entries.js")!) check("index.html", href);
  return faults;
}
