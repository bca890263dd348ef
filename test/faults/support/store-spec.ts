import { fileStore, postgresStore } from "venuec/session";

export type StoreSpec = { folder: string } | { url: string; schema: string; leaseSeconds: number };

export function storeOf(spec: StoreSpec) {
  if ("folder" in spec) return fileStore(spec.folder);
  const { url, ...options } = spec;
  return postgresStore(url, options);
}
