import { instantiate, loadDictionary } from "../../generator/index.js";
import type { FixDictionary } from "../../generator/model/fix/fix-model.js";
import { writeFiles } from "../support/compile.js";
import { frame } from "../support/wire.js";

export const HEADER = { senderCompId: "A", targetCompId: "B", msgSeqNum: 1, sendingTime: "20270301-10:00:00" };

export const dealOnWire = (body: string) => frame(`35=U1|49=A|56=B|34=1|52=20270301-10:00:00|${body}`);

export function load(folder: string, source: object) {
  const path = writeFiles(folder, { "acme.json": source });
  const { dictionary, diagnostics } = loadDictionary(path);
  if (dictionary === undefined) throw new Error(diagnostics.map(({ message }) => message).join("\n"));
  return { path, diagnostics, dictionary: dictionary as FixDictionary };
}

/** Compiles a dictionary that has a message `Deal`. */
export async function compileDeal(folder: string, source: object) {
  const loaded = load(folder, source);
  const module = await instantiate(loaded.dictionary);
  const decode = (body: string) => module.decode(dealOnWire(body), { from: "client" });
  const problems = (body: string): string[] => (decode(body).problems ?? []).map(({ message }) => message);
  return { ...loaded, module, decode, problems, deal: loaded.dictionary.messages.find(({ name }) => name === "Deal")! };
}
