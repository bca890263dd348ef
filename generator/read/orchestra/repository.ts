import { typeName } from "../../source/names.js";
import type { Diagnostics } from "../../source/diagnostics.js";
import { type XmlElement, childrenNamed } from "../xml.js";

export const BASE = "base";

/** The definitions of one kind, each in its scenarios. */
class Catalogue {
  /** By id or name, then by scenario. */
  readonly byKey = new Map<string, Map<string, XmlElement>>();
  readonly #repository: Repository;

  constructor(repository: Repository, kind: string, key: "id" | "name") {
    this.#repository = repository;
    for (const element of repository.items(kind)) {
      const [id, scenario] = [attribute(element, key) ?? "", repository.scenarioOf(element)];
      const scenarios = this.byKey.get(id) ?? new Map<string, XmlElement>();
      if (scenarios.has(scenario))
        repository.diagnostics.warning(
          element.at,
          "duplicate-name",
          `The ${kind} ${id} is defined again. The first is kept.`,
        );
      else this.byKey.set(id, scenarios.set(scenario, element));
    }
  }

  get all(): XmlElement[] {
    return [...this.byKey.values()].flatMap((scenarios) => [...scenarios.values()]);
  }

  /** A scenario that is not defined falls back on the base. */
  find(key: string | undefined, scenario = BASE): XmlElement | undefined {
    const scenarios = this.byKey.get(key ?? "");
    return scenarios?.get(scenario) ?? scenarios?.get(BASE) ?? scenarios?.values().next().value;
  }

  referredTo(reference: XmlElement): XmlElement | undefined {
    return this.find(attribute(reference, "id"), this.#repository.scenarioOf(reference));
  }
}

/** An Orchestra file, indexed. */
export class Repository {
  readonly root: XmlElement;
  readonly diagnostics: Diagnostics;
  readonly fields: Catalogue;
  readonly codeSets: Catalogue;
  readonly datatypes: Catalogue;
  readonly components: Catalogue;
  readonly groups: Catalogue;
  readonly #scenarioNames: ReadonlyMap<string | undefined, string | undefined>;

  constructor(root: XmlElement, diagnostics: Diagnostics) {
    this.root = root;
    this.diagnostics = diagnostics;
    this.#scenarioNames = new Map(
      this.items("scenario").map((each) => [attribute(each, "id"), attribute(each, "name")]),
    );
    this.fields = new Catalogue(this, "field", "id");
    this.codeSets = new Catalogue(this, "codeset", "name");
    this.datatypes = new Catalogue(this, "datatype", "name");
    this.components = new Catalogue(this, "component", "id");
    this.groups = new Catalogue(this, "group", "id");
  }

  items(kind: string): XmlElement[] {
    return childrenNamed(this.root, `${kind}s`).flatMap((section) => childrenNamed(section, kind));
  }

  /** Version 1.1 may give a scenario by its id alone. */
  scenarioOf(element: XmlElement): string {
    const id = attribute(element, "scenarioid") ?? "1";
    const scenario = attribute(element, "scenario") ?? (id === "1" ? BASE : (this.#scenarioNames.get(id) ?? id));
    return scenario.toLowerCase() === BASE ? BASE : scenario;
  }

  /** `ExecutionReport` in the scenario `traded` is `ExecutionReportTraded`. */
  variantName(element: XmlElement): string {
    const scenario = this.scenarioOf(element);
    return nameOf(element) + (scenario === BASE ? "" : typeName(scenario, ""));
  }
}

export function attribute(element: XmlElement | undefined, name: string): string | undefined {
  return element?.attributes.get(name)?.trim() || undefined;
}

/** For attributes whose values are words of the schema. */
export function keyword(element: XmlElement | undefined, name: string): string | undefined {
  return attribute(element, name)?.toLowerCase();
}

export function nameOf(element: XmlElement): string {
  const name = attribute(element, "name") ?? attribute(element, "id") ?? "";
  // JavaScript moves keys that are whole numbers to the front, which would change the order.
  return /^\d*$/.test(name) || name === "$replace" ? typeName(element.name, "") + name : name;
}

export function isUnsupported(element: XmlElement | undefined): boolean {
  return keyword(element, "supported") === "forbidden";
}

export function docOf(element: XmlElement): string | undefined {
  const textOf = ({ text, children }: XmlElement): string => [text, ...children.map(textOf)].join(" ");
  const paragraphs = childrenNamed(element, "annotation")
    .flatMap((annotation) => childrenNamed(annotation, "documentation"))
    .filter((paragraph) => keyword(paragraph, "purpose") !== "fixml");
  return paragraphs.map(textOf).join(" ").replace(/\s+/g, " ").trim() || undefined;
}

export function freeKey(wanted: string, isTaken: (key: string) => boolean): string {
  let key = wanted;
  for (let count = 2; isTaken(key); count++) key = `${wanted}_${count}`;
  return key;
}
