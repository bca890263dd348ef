export const RECALL_WIDTH = 12;

/** The bytes that a field last had, and its value. Codes and dates come in long runs, and need reading only once. */
export class Recall {
  value: string | undefined = undefined;
  // No ASCII gives -1, so nothing matches until a value is kept.
  private first = -1;
  private second = 0;
  private third = 0;
  private readonly firstMask: number;
  private readonly secondMask: number;
  private readonly thirdMask: number;

  constructor(width: number) {
    this.firstMask = maskOf(width);
    this.secondMask = maskOf(width - 4);
    this.thirdMask = maskOf(width - 8);
  }

  matches(words: DataView, at: number): boolean {
    return (
      (words.getInt32(at, true) & this.firstMask) === this.first &&
      (words.getInt32(at + 4, true) & this.secondMask) === this.second &&
      (words.getInt32(at + 8, true) & this.thirdMask) === this.third
    );
  }

  keep(words: DataView, at: number, value: string | undefined): void {
    this.first = words.getInt32(at, true) & this.firstMask;
    this.second = words.getInt32(at + 4, true) & this.secondMask;
    this.third = words.getInt32(at + 8, true) & this.thirdMask;
    this.value = value;
  }
}

function maskOf(bytes: number): number {
  return bytes >= 4 ? -1 : bytes <= 0 ? 0 : (1 << (8 * bytes)) - 1;
}
