/** The input file is damaged or cannot be unpacked. This is not a `UsageError`. */
export class ArchiveError extends Error {}
