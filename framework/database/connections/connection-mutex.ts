/** The use of a connection, until it is released. */
export interface Lease {
  readonly connection: object;
  /** How many transactions are open on it. */
  readonly depth: number;
  release(): void;
}

/** How long `acquire` waits, and the error that it then throws. */
export interface AcquireTimeout {
  readonly milliseconds: number;
  error(): Error;
}

/** Gives one connection to one holder at a time, first come, first served. */
export class ConnectionMutex {
  readonly #lease: Lease;
  readonly #timeout: AcquireTimeout | undefined;
  readonly #queue = new Set<() => void>();
  #isLocked = false;

  constructor(connection: object, depth: number, timeout?: AcquireTimeout) {
    this.#lease = { connection, depth, release: () => this.#release() };
    this.#timeout = timeout;
  }

  acquire(): Lease | Promise<Lease> {
    if (this.#isLocked) return this.#enqueue();
    this.#isLocked = true;
    return this.#lease;
  }

  #enqueue(): Promise<Lease> {
    const timeout = this.#timeout;
    return new Promise((resolve, reject) => {
      const timer =
        timeout &&
        setTimeout(() => {
          this.#queue.delete(resume);
          reject(timeout.error());
        }, timeout.milliseconds);
      const resume = (): void => {
        clearTimeout(timer);
        resolve(this.#lease);
      };
      this.#queue.add(resume);
    });
  }

  #release(): void {
    const [next] = this.#queue;
    if (next === undefined) {
      this.#isLocked = false;
    } else {
      this.#queue.delete(next);
      next();
    }
  }
}
