/** The most that a line may have before its sender has logged in. */
export const MAX_LOGIN_LINE_LENGTH = 4096;

/** What all the connections of one venue may hold in lines that have not ended. */
export class LineBudget {
  readonly limit: number;
  #used = 0;

  constructor(limit: number) {
    this.limit = limit;
  }

  /** Takes the change in what one connection holds. `false` if that has grown past the limit. */
  allows(change: number): boolean {
    this.#used += change;
    return change <= 0 || this.#used <= this.limit;
  }
}
