import type { XmlElement } from "../xml.js";

export interface FixVersion {
  /** `undefined` where the file does not say. */
  readonly beginString: string | undefined;
  readonly applVerId: string | undefined;
  /** Before FIX 4.2, `CHAR` meant any text and times had no fraction. */
  readonly early: boolean;
  /** The standard base that supplies a missing header. */
  readonly base: string;
}

const BEGIN_STRING = /^FIX(\.4\.[0-4]|T\.1\.1)$/;
/** By service pack of FIX 5.0. FIX Latest follows the last. */
const APPL_VER_IDS = ["7", "8", "9", "10"];
export const LATEST = 3;

/** Some files put the version of the venue's document on the root. The values of tag 8 are then trusted instead. */
export function versionOf(root: XmlElement, definitions: readonly XmlElement[]): FixVersion {
  const number = (name: string): number => Number(root.attributes.get(name) ?? Number.NaN);
  const type = root.attributes.get("type")?.toUpperCase() ?? "FIX";
  const [major, minor] = [number("major"), number("minor")];
  const isLatest = ["major", "minor", "servicepack"].some((name) => /latest/i.test(root.attributes.get(name) ?? ""));
  const isFix5 = isLatest || (major === 5 && minor === 0);
  const fromRoot = isFix5 || (type === "FIXT" && major === 1) ? "FIXT.1.1" : `FIX.${major}.${minor}`;
  const listed = definitions.find((field) => field.attributes.get("number") === "8")?.children ?? [];
  const fromTag8 = listed.map((value) => value.attributes.get("enum") ?? "");
  const witnesses = type === "FIX" || type === "FIXT" ? [fromRoot, ...fromTag8] : [...fromTag8, fromRoot];
  const beginString = witnesses.find((witness) => BEGIN_STRING.test(witness));
  return versionFor(beginString, isLatest ? LATEST : isFix5 ? number("servicepack") || 0 : undefined);
}

/** `servicePack` is that of FIX 5.0, and `undefined` for other versions. */
export function versionFor(beginString: string | undefined, servicePack: number | undefined): FixVersion {
  const early = beginString === "FIX.4.0" || beginString === "FIX.4.1";
  const base = early
    ? "fix40"
    : beginString === "FIX.4.4"
      ? "fix44"
      : beginString?.startsWith("FIX.")
        ? "fix42"
        : "fixt11";
  const applVerId = servicePack === undefined ? undefined : APPL_VER_IDS[servicePack];
  return { beginString, applVerId, early, base: `venuec:${base}` };
}
