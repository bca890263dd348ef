// How much the decoder's page takes.

export const MAX_LOG_MEGABYTES = 100;
/** Browsers cannot scroll a longer list. */
export const MAX_LOG_ENTRIES = 300_000;
/** A text box takes seconds to lay out more. */
export const MAX_EDITED_CHARACTERS = 100_000;
/** What fits in a tab's storage. */
export const MAX_KEPT_CHARACTERS = 2_000_000;
