import { execFile, spawnSync } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { lacks, lacksProgram, root } from "../support/environment.js";

export function lacksQuickFix(): boolean {
  if (lacksProgram("g++")) return true;
  const { status } = spawnSync("g++", ["-E", "-x", "c++", "-"], { input: "#include <quickfix/FixFieldNumbers.h>" });
  return lacks("QuickFIX C++ (libquickfix-dev)", status === 0);
}

/** Compiles drivers/quickfix.cpp into a folder, and gives the program. */
export async function buildQuickFixPeer(folder: string): Promise<string> {
  const [source, program] = [join(root, "test/interop/drivers/quickfix.cpp"), join(folder, "quickfix")];
  // Its headers have exception specifications, which C++17 removed.
  await promisify(execFile)("g++", ["-std=c++14", "-Wno-deprecated", "-pthread", source, "-lquickfix", "-o", program]);
  return program;
}
