import { setImmediate } from "node:timers";

/** Larger batches gain little, and hold all their requests' memory at once. */
const MAX_BATCH_SIZE = 16;

/**
 * The target time for a batch, in milliseconds. Slow requests gain nothing from batching, and so run alone.
 */
const TARGET_MILLISECONDS = 1;

interface Batch {
  readonly start: Promise<void>;
  size: number;
}

/**
 * Starts the requests that arrive in one turn of the event loop as a batch. They pass each stage together,
 * with no socket I/O in between, so the stage's code stays in the CPU cache. A lone request waits only for
 * the turn to end.
 */
export class RequestBatcher {
  #openBatch: Batch | undefined;
  #sizeLimit = MAX_BATCH_SIZE;

  join(): Promise<void> {
    if (this.#openBatch === undefined || this.#openBatch.size >= this.#sizeLimit)
      this.#openBatch = this.#newBatch();
    this.#openBatch.size++;
    return this.#openBatch.start;
  }

  #newBatch(): Batch {
    let startedAt = 0;
    const start = new Promise<void>((begin) => {
      setImmediate(() => {
        this.#openBatch = undefined;
        startedAt = performance.now();
        begin();
      });
    });
    const batch = { start, size: 0 };
    // Times the batch. Node runs all the promise callbacks of one immediate before the next immediate.
    setImmediate(() => {
      const each = (performance.now() - startedAt) / batch.size;
      this.#sizeLimit = Math.min(MAX_BATCH_SIZE, Math.ceil(TARGET_MILLISECONDS / each));
    });
    return batch;
  }
}
