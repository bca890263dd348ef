const USUAL_BYTES = 64 * 1024;
/** The words of a timestamp may be read from any byte of the message. */
const PADDING = 32;
/** As many as a hash of 10 bits tells apart. */
const SHORT_TEXTS = 1024;

function spaceFor(byteCount: number): { bytes: Uint8Array; view: DataView } {
  const bytes = new Uint8Array(byteCount + PADDING);
  return { bytes, view: new DataView(bytes.buffer) };
}

const usual = /* @__PURE__ */ spaceFor(USUAL_BYTES);

/**
 * A copy of the message being decoded, which can be read four bytes at a time. Decoding runs no code of the
 * application's, so one serves all. Until an outsize message replaces them, V8 treats its arrays as constants.
 */
const current = {
  bytes: usual.bytes,
  view: usual.view,
  /** Short texts that were read before, by a hash of their bytes, and those bytes as a word. */
  shortTexts: /* @__PURE__ */ Array.from({ length: SHORT_TEXTS }, () => ""),
  shortWords: /* @__PURE__ */ new Int32Array(SHORT_TEXTS),
};
export const workspace: Readonly<typeof current> = current;

export function loadWorkspace(message: Uint8Array): void {
  if (message.length > USUAL_BYTES) Object.assign(current, spaceFor(message.length));
  else if (current.bytes !== usual.bytes) Object.assign(current, usual);
  current.bytes.set(message);
}

/** The value of tag 10 for the bytes before `end`. Each half of `sums` adds up two of every four bytes. */
export function workspaceChecksum(end: number): number {
  const LANES = 0x00ff00ff;
  const { view } = current;
  let sums = 0;
  let at = 0;
  for (const last = (end - 16) | 0; at <= last; at = (at + 16) | 0) {
    const first = view.getInt32(at, true);
    const second = view.getInt32((at + 4) | 0, true);
    const third = view.getInt32((at + 8) | 0, true);
    const fourth = view.getInt32((at + 12) | 0, true);
    const even = ((first & LANES) + (second & LANES) + (third & LANES) + (fourth & LANES)) | 0;
    sums = (sums + even + ((first + second + third + fourth - even) >>> 8)) & LANES;
  }
  for (; at < end; at = (at + 4) | 0) {
    // The shift drops the bytes past the end.
    const word = view.getInt32(at, true) << (Math.max(0, (at + 4 - end) | 0) << 3);
    sums = (sums + (word & LANES) + ((word >> 8) & LANES)) & LANES;
  }
  return (sums + (sums >> 16)) & 0xff;
}
