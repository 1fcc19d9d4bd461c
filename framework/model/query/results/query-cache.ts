/** Keeps rows across requests, for a finder's `cache` option. A feature provides it. */
export interface QueryCache {
  /** How long to keep a result; 0 if caching is off. */
  minutesFor(time: number | true): number;
  get(key: string): Promise<string | undefined>;
  set(key: string, rows: string, minutes: number): Promise<void>;
}
