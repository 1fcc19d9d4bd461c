import { setImmediate } from "node:timers";

/** Larger groups gain little more, and all that their requests allocate is alive at once. */
const MOST_TOGETHER = 16;

/** The milliseconds that a group should take. Heavy requests, which gain nothing, so go one by one. */
const BUDGET = 1;

interface Group {
  readonly start: Promise<void>;
  size: number;
}

/**
 * Starts in groups the requests that arrived in one turn of the event loop. A group passes each stage
 * together, while that stage's code is in the processor's caches, rather than with a socket's reads and writes
 * in between. A request that arrives alone waits only for the turn to end.
 */
export class RequestBatcher {
  #forming: Group | undefined;
  #room = MOST_TOGETHER;

  join(): Promise<void> {
    if (this.#forming === undefined || this.#forming.size >= this.#room) this.#forming = this.#newGroup();
    this.#forming.size++;
    return this.#forming.start;
  }

  #newGroup(): Group {
    let startedAt = 0;
    const start = new Promise<void>((begin) => {
      setImmediate(() => {
        this.#forming = undefined;
        startedAt = performance.now();
        begin();
      });
    });
    const group = { start, size: 0 };
    // Node runs all the promise work of one immediate before the next.
    setImmediate(() => {
      const each = (performance.now() - startedAt) / group.size;
      this.#room = Math.min(MOST_TOGETHER, Math.ceil(BUDGET / each));
    });
    return group;
  }
}
