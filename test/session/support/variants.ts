import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { instantiate, loadDictionary } from "venuec/generator";
import type { desk } from "./desk.js";

/** A venue with these keys, on FIX 4.4 unless they say otherwise. */
export async function compile(keys: object): Promise<typeof desk> {
  const folder = mkdtempSync(join(tmpdir(), "venuec-"));
  const path = join(folder, "vault.json");
  writeFileSync(path, JSON.stringify({ format: 1, id: "vault", title: "Vault", extends: "venuec:fix44", ...keys }));
  const { dictionary, diagnostics } = loadDictionary(path);
  rmSync(folder, { recursive: true });
  if (dictionary === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return instantiate(dictionary);
}
