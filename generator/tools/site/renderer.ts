import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import Handlebars from "handlebars";
import type { Page } from "./page.js";
import { DECODER, decoderLink } from "./paths.js";

interface Context {
  /** The way from the page to the site's root. */
  readonly base: string;
  readonly path: string;
}

type Call = { readonly data: { readonly root: Context } };

/** A name this long may not fit a menu or a phone, and is broken between its words. */
const LONG_NAME = 12;

/** Turns pages into HTML. Only the frame takes markup, and that is what another template gave. */
export class Renderer {
  readonly #templates = new Map<string, Handlebars.TemplateDelegate>();
  readonly #site: object;

  /** `site` is what the frame of every page needs. */
  constructor(folder: string, site: object) {
    this.#site = site;
    const handlebars = Handlebars.create();
    const compile = (text: string): Handlebars.TemplateDelegate =>
      handlebars.compile(text, { strict: true, preventIndent: true });
    handlebars.registerHelper({
      url: (href: string, { data }: Call) => data.root.base + href,
      humps: (name: string) =>
        name.length < LONG_NAME ? [name] : name.split(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u),
      isMany: (items: readonly unknown[]) => items.length > 1,
      isHere: (href: string, { data }: Call) => href === data.root.path,
    });
    for (const [name, text] of templatesIn(join(folder, "partials"))) handlebars.registerPartial(name, compile(text));
    for (const [name, text] of templatesIn(folder)) this.#templates.set(name, compile(text));
  }

  /** `isUnofficial`: the page tells of a built-in dictionary. */
  render({ path, template, title, menu, view }: Page, isUnofficial: boolean): string {
    const context = { base: "../".repeat(path.split("/").length - 1), path, title, menu, template };
    const content = this.#templates.get(template)!({ ...view, ...context });
    const decoderHref = menu === undefined ? DECODER : decoderLink(menu.id);
    return this.#templates.get("frame")!({
      ...this.#site,
      ...context,
      decoderHref,
      content,
      isUnofficial,
      hasFooter: template !== "decoder",
    });
  }
}

/** Without their indentation, which a large site would repeat a million times. */
function templatesIn(folder: string): [name: string, text: string][] {
  return readdirSync(folder)
    .filter((file) => file.endsWith(".hbs"))
    .map((file) => [basename(file, ".hbs"), readFileSync(join(folder, file), "utf8").replace(/^ +|\r/gm, "")]);
}
