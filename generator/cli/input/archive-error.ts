/** A problem of the input, not of how the command was used. */
export class ArchiveError extends Error {}
