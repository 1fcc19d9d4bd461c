import type { Phase, Stopwatch } from "../../controller/request-context.ts";

/** One SQL statement that a request ran, or was spared by a cache. */
export interface TracedQuery {
  readonly sql: string;
  /** In milliseconds. */
  readonly duration: number;
  readonly outcome: "ran" | "failed" | "cached";
  /** The application's line that led to it, such as `app/controllers/Users.ts:12`. */
  readonly caller: string | undefined;
}

/** What one request did, and how long each part took. */
export class Trace implements Stopwatch {
  readonly queries: TracedQuery[] = [];
  /** The kind of each cache entry that was used. */
  readonly cacheHits: string[] = [];
  readonly #durations = new Map<Phase, number>();
  #phase: Phase = "reload";
  #since: number;

  /** The time from `arrivedAt` until now went into reloading. */
  constructor(private readonly arrivedAt: number) {
    this.#since = arrivedAt;
    this.enter("requestStart");
  }

  enter(phase: Phase): void {
    const now = performance.now();
    this.#durations.set(this.#phase, (this.#durations.get(this.#phase) ?? 0) + now - this.#since);
    [this.#phase, this.#since] = [phase, now];
  }

  /** The milliseconds so far, in all and by phase, the slowest first. */
  timings(): { total: number; phases: [Phase, number][] } {
    this.enter(this.#phase);
    return { total: this.#since - this.arrivedAt, phases: [...this.#durations].sort((a, b) => b[1] - a[1]) };
  }
}
