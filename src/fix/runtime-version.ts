/** The version of generated code that this runtime can run. */
export const runtimeVersion = 2;

/** @throws {Error} if the code for this dictionary was generated for another version. */
export function requireRuntimeVersion(id: string, needed: number): void {
  if (needed === runtimeVersion) return;
  throw new Error(
    `The code for "${id}" needs version ${needed} of venuec/runtime, but this is version ${runtimeVersion}. ` +
      `Run "venuec generate" again, or install the venuec that generated it.`,
  );
}
