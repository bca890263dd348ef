import type { Diagnostics } from "../../source/diagnostics.js";
import type { FixSource } from "../../source/fix-source.js";
import { versionKeys } from "../quickfix/dictionary.js";
import { type FixVersion, LATEST, versionFor } from "../quickfix/version.js";
import { type XmlElement, childrenNamed } from "../xml.js";
import { FieldReader } from "./fields.js";
import { MemberReader } from "./members.js";
import { readMessages } from "./messages.js";
import { located } from "../../source/location.js";
import { Repository, attribute, docOf, nameOf } from "./repository.js";
import { Scopes, referencesOf } from "./scopes.js";

const [BEGIN_STRING, CHECK_SUM] = ["8", "10"];

/** Turns a FIX Orchestra repository into the source form. */
export function readOrchestra(root: XmlElement, diagnostics: Diagnostics): FixSource {
  reportIncludes(root, diagnostics);
  const repository = new Repository(root, diagnostics);
  const header = framingComponent(repository, BEGIN_STRING, /^standard\s*header$/i);
  const trailer = framingComponent(repository, CHECK_SUM, /^standard\s*trailer$/i);
  const version = versionOf(repository, header);
  const fields = new FieldReader(repository, version.early);
  const scopes = new Scopes(repository, fields);
  const members = new MemberReader(repository, fields, scopes);
  const framingIds = [header, trailer].flatMap((block) => attribute(block, "id") ?? []);
  const framing = new Set(
    repository.components.all.filter((block) => framingIds.includes(attribute(block, "id") ?? "")),
  );
  const names = scopes.namesIn([header, trailer].flatMap((block) => block ?? []));
  const [metadata] = childrenNamed(root, "metadata");
  const described = (name: string): string | undefined =>
    childrenNamed(metadata, name)[0]?.text.replace(/\s+/g, " ") || undefined;
  return located(
    {
      title: attribute(root, "name") ?? described("title"),
      version: attribute(root, "version"),
      doc: described("description") ?? docOf(root),
      extends: header === undefined ? version.base : undefined,
      ...versionKeys(version, root.at),
      fields: fields.table,
      header: header && members.layout(header, names).fields,
      trailer: trailer && members.layout(trailer, names).fields,
      components: members.components(framing),
      messages: readMessages({ repository, fields, scopes, members, framing, header, trailer }),
    },
    root.at,
  );
}

/** XInclude is not followed, and what the other file holds must not go missing unseen. */
function reportIncludes({ children }: XmlElement, diagnostics: Diagnostics): void {
  for (const child of children) {
    if (child.name === "include") {
      const fault = `"${attribute(child, "href") ?? ""}" is not read, so what it defines is missing.`;
      diagnostics.warning(child.at, "unread-include", fault, 'Join the files first, as "xmllint --xinclude" does.');
    } else if (child.name !== "annotation") reportIncludes(child, diagnostics);
  }
}

function referenceTo(tag: string, component: XmlElement | undefined): XmlElement | undefined {
  return referencesOf(component).find(
    (reference) => reference.name === "fieldref" && attribute(reference, "id") === tag,
  );
}

function framingComponent({ components }: Repository, tag: string, name: RegExp): XmlElement | undefined {
  const found =
    components.all.find((component) => name.test(nameOf(component))) ??
    components.all.find((component) => referenceTo(tag, component));
  return found && components.find(attribute(found, "id"));
}

/** A venue's file has a version of its own on the root, and may give that of FIX only where it describes tag 8. */
function versionOf({ root, fields, codeSets }: Repository, header: XmlElement | undefined): FixVersion {
  const [reference, field] = [referenceTo(BEGIN_STRING, header), fields.find(BEGIN_STRING)];
  const codes = childrenNamed(codeSets.find(attribute(field, "codeset") ?? attribute(field, "type")), "code");
  const witnesses = [
    ...[reference, field, ...(codes.length === 1 ? codes : [])].map((element) => attribute(element, "value")),
    ...["version", "name", "applversion"].map((name) => attribute(root, name)),
    reference && docOf(reference),
  ].join(" ");
  const [, named] = /\bFIX[. ]?(4\.[0-4]|T\.1\.1|5\.0|Latest)/i.exec(witnesses) ?? [];
  const beginString = named && (named.startsWith("4") ? `FIX.${named}` : "FIXT.1.1");
  const fix5 = /\bFIX[. ]?(?:5\.0 ?(?:SP([12]))?|(Latest))/i.exec(witnesses);
  if (fix5 === null || beginString !== "FIXT.1.1") return versionFor(beginString, undefined);
  return versionFor(beginString, fix5[2] === undefined ? Number(fix5[1] ?? 0) : LATEST);
}
