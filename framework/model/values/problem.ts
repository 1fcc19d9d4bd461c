/** Why a value cannot go in a column. */
export class Problem {
  /** `message` is for the person who typed the value, and holds `[property]`. */
  constructor(readonly message: string) {}
}

export const INVALID = new Problem("[property] is invalid");
export const EMPTY = new Problem("[property] can't be empty");
