import type { Diagnostics } from "../source/diagnostics.js";
import type { Location } from "../source/location.js";

/** Counts what a dictionary unfolds into, since a few lines of components can stand for billions of members. */
export class MemberBudget {
  spent = 0;
  readonly #limit: number;
  readonly #diagnostics: Diagnostics;

  constructor(maxMembers: number, diagnostics: Diagnostics) {
    this.#limit = maxMembers;
    this.#diagnostics = diagnostics;
  }

  spend(members: number, at: Location): void {
    this.requireRoom(members, at);
    this.spent += members;
  }

  /** @throws {OverBudget} after reporting the error, since any later error would only follow from it. */
  requireRoom(members: number, at: Location): void {
    if (this.spent + members <= this.#limit) return;
    const fault = `The dictionary unfolds into more members than maxMembers (${this.#limit}).`;
    this.#diagnostics.error(at, "limit-exceeded", fault);
    throw new OverBudget();
  }
}

export class OverBudget extends Error {}
