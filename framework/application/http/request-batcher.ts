import { setImmediate } from "node:timers";

/** Larger batches gain little, and hold all their requests' memory at once. */
const MOST_TOGETHER = 16;

/**
 * The target time for a batch, in milliseconds. Slow requests gain nothing from batching, and so run alone.
 */
const BUDGET = 1;

interface Group {
  readonly start: Promise<void>;
  size: number;
}

/**
 * Starts the requests that arrive in one turn of the event loop as a batch. They pass each stage together,
 * with no socket I/O in between, so the stage's code stays in the CPU cache. A lone request waits only for
 * the turn to end.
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
    // Times the batch. Node runs all the promise callbacks of one immediate before the next immediate.
    setImmediate(() => {
      const each = (performance.now() - startedAt) / group.size;
      this.#room = Math.min(MOST_TOGETHER, Math.ceil(BUDGET / each));
    });
    return group;
  }
}
