export const SOH = 1;
export const MINUS = 0x2d;
export const POINT = 0x2e;
export const ZERO = 0x30;
export const EQUALS = 0x3d;

type Slicer = (this: Uint8Array, start: number, end: number) => string;

// Node's own slice is several times faster than anything portable, and works on any Uint8Array.
const nativeSlice = (globalThis as { Buffer?: { prototype: { latin1Slice?: Slicer } } }).Buffer?.prototype.latin1Slice;

/** One character for each byte. */
export function latin1Text(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (nativeSlice !== undefined) return nativeSlice.call(bytes, start, end);
  let text = "";
  for (let at = start; at < end; at += 4096)
    text += String.fromCharCode(...bytes.subarray(at, Math.min(at + 4096, end)));
  return text;
}

/** One byte for each character; `undefined` if Latin-1 lacks one of them. */
export function latin1Bytes(text: string): Uint8Array | undefined {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0xff) return undefined;
    bytes[at] = code;
  }
  return bytes;
}

export function isDigit(byte: number | undefined): boolean {
  return byte !== undefined && (byte - ZERO) >>> 0 < 10;
}

export function hasTextAt(bytes: Uint8Array, at: number, text: string): boolean {
  for (let index = 0; index < text.length; index++) if (bytes[at + index] !== text.charCodeAt(index)) return false;
  return true;
}

/** Four characters as a little-endian word. */
export function wordAt(text: string, at: number): number {
  let word = 0;
  for (let index = 0; index < 4; index++)
    word |= (at + index < text.length ? text.charCodeAt(at + index) : 0) << (8 * index);
  return word;
}

/** What ASCII text adds to a checksum. */
export function sumOf(text: string): number {
  let sum = 0;
  for (let index = 0; index < text.length; index++) sum += text.charCodeAt(index);
  return sum;
}

/** The value of tag 10 for these bytes. */
export function checksum(bytes: Uint8Array, start: number, end: number): number {
  let sum = 0;
  let at = start;
  for (; at + 4 <= end; at += 4) sum = (sum + bytes[at]! + bytes[at + 1]! + bytes[at + 2]! + bytes[at + 3]!) | 0;
  for (; at < end; at++) sum = (sum + bytes[at]!) | 0;
  return sum & 0xff;
}
