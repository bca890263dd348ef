/** Input beyond these is refused at once. */
export interface ReadLimits {
  readonly maxDictionaryBytes: number;
  /** In one file: the values of JSON, or the elements and attributes of XML. */
  readonly maxItems: number;
  /** Of groups and components. */
  readonly maxNesting: number;
  /** The length of a chain of `extends`. */
  readonly maxExtends: number;
  /** The members of all messages or records, with every use of a component or a group written out. */
  readonly maxMembers: number;
}

export const defaultReadLimits: ReadLimits = {
  maxDictionaryBytes: 16 * 1024 * 1024,
  maxItems: 500_000,
  maxNesting: 64,
  maxExtends: 16,
  maxMembers: 2_000_000,
};

export function tooManyItems({ maxItems }: ReadLimits): string {
  return `The file has more items than maxItems (${maxItems}).`;
}
