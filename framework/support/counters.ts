/** A counter's value, and the time until it starts again. */
export interface Tally {
  readonly count: number;
  readonly millisecondsLeft: number;
}

/** What rate limits count with. A feature provides it. */
export interface Counters {
  /** Adds one to a counter, atomically. It starts again `minutes` after its first count. */
  increment(key: string, minutes: number): Promise<Tally>;
  /** Makes a counter start again now. */
  resetCounter(key: string): Promise<void>;
}
