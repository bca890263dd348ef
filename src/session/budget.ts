/** What a session may hold however much the others do, so that one that is stuck cannot stall the rest. */
const LEAST_SHARE = 64 * 1024;
/** What a waiting message costs beside its text. */
export const MESSAGE_OVERHEAD = 100;

/** The bytes that may wait in memory, for all sessions of a listener together. */
export interface Budget {
  readonly limit: number;
  used: number;
}

/** What one queue holds of a budget. */
export class Share {
  used = 0;
  readonly budget: Budget;

  constructor(budget: Budget) {
    this.budget = budget;
  }

  add(bytes: number): void {
    this.used += bytes;
    this.budget.used += bytes;
  }

  clear(): void {
    this.add(-this.used);
  }

  get isOver(): boolean {
    const { used, limit } = this.budget;
    return used > limit && this.used > Math.min(limit, LEAST_SHARE);
  }
}
