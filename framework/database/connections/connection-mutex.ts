/** The use of a connection, until it is released. */
export interface Loan {
  readonly connection: object;
  /** How many transactions are open on it. */
  readonly depth: number;
  release(): void;
}

/** How long a borrower waits, and the error when that is not enough. */
export interface Patience {
  readonly milliseconds: number;
  error(): Error;
}

/** Lends one connection to one borrower at a time, in the order they asked. */
export class ConnectionMutex {
  readonly #loan: Loan;
  readonly #patience: Patience | undefined;
  readonly #waiting = new Set<() => void>();
  #isLent = false;

  constructor(connection: object, depth: number, patience?: Patience) {
    this.#loan = { connection, depth, release: () => this.#passOn() };
    this.#patience = patience;
  }

  borrow(): Loan | Promise<Loan> {
    if (this.#isLent) return this.#wait();
    this.#isLent = true;
    return this.#loan;
  }

  #wait(): Promise<Loan> {
    const patience = this.#patience;
    return new Promise((resolve, reject) => {
      const timer =
        patience &&
        setTimeout(() => {
          this.#waiting.delete(lend);
          reject(patience.error());
        }, patience.milliseconds);
      const lend = (): void => {
        clearTimeout(timer);
        resolve(this.#loan);
      };
      this.#waiting.add(lend);
    });
  }

  #passOn(): void {
    const [next] = this.#waiting;
    if (next === undefined) {
      this.#isLent = false;
    } else {
      this.#waiting.delete(next);
      next();
    }
  }
}
