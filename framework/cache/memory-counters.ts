import type { Tally } from "../support/counters.ts";

/** About 15 MB. Beyond it the oldest counter goes, since refusing new ones would stop all counting. */
const MOST_COUNTERS = 100_000;

/** Counters that each start again when their time is up, kept in the process. */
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
