import { execFile } from "node:child_process";
import { venuecPath } from "../support/run-venuec.js";

/** Runs the command line without holding up the sessions of this process. */
export function venuec(...args: string[]): Promise<{ status: unknown; stdout: string; stderr: string }> {
  return new Promise((resolve) => {
    execFile(process.execPath, [venuecPath, ...args], (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}
