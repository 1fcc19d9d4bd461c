import type { Tally } from "../support/counters.ts";

/**
 * About 15 MB. At the limit the oldest counter is evicted, since refusing new ones would disable rate limits.
 */
const MOST_COUNTERS = 100_000;

/** In-memory counters. Each resets when its time window ends. */
export class MemoryCounters {
  readonly #counters = new Map<string, { count: number; readonly endsAt: number }>();

  increment(key: string, milliseconds: number): Tally {
    const now = Date.now();
    let counter = this.#counters.get(key);
    if (counter === undefined || counter.endsAt <= now) {
      this.#counters.delete(key);
      this.#makeRoom(now);
      this.#counters.set(key, (counter = { count: 0, endsAt: now + milliseconds }));
    }
    return { count: ++counter.count, millisecondsLeft: counter.endsAt - now };
  }

  reset(key: string): void {
    this.#counters.delete(key);
  }

  clear(): void {
    this.#counters.clear();
  }

  #makeRoom(now: number): void {
    for (const [key, { endsAt }] of this.#counters) {
      if (endsAt > now && this.#counters.size < MOST_COUNTERS) return;
      this.#counters.delete(key);
    }
  }
}
