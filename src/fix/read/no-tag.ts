/** In place of a tag, after the last field. */
export const END = -1;
/** In place of the tag of a field that does not start with a tag and `=`. Its value is the whole field. */
export const MALFORMED = -2;
