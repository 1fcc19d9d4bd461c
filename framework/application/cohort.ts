import { setImmediate } from "node:timers";

/**
 * Starts together the requests that arrived in one turn of the event loop. They then pass each stage one after
 * the other, while its code is still in the processor's caches, rather than with a socket's reads and writes
 * between them. A request that arrives alone waits only for the turn to end.
 */
export class Cohort {
  #start: Promise<void> | undefined;

  join(): Promise<void> {
    return (this.#start ??= new Promise((begin) => {
      setImmediate(() => {
        this.#start = undefined;
        begin();
      });
    }));
  }
}
