export const CACHE_KINDS = ["action", "page", "partial", "query"] as const;

/** What a cache entry holds. Each kind has its own setting, and can be cleared by itself. */
export type CacheKind = (typeof CACHE_KINDS)[number];

declare module "../support/instrumentation.ts" {
  interface InstrumentationDetails {
    /** One lookup in the cache store. */
    cache: { readonly kind: CacheKind; readonly hit: boolean };
  }
}

/** A counter's value, and the time until it starts again. */
export interface Tally {
  readonly count: number;
  readonly millisecondsLeft: number;
}

/** Where cached text is kept: in the process, or in Redis. */
export interface CacheStore {
  get(kind: CacheKind, key: string): Promise<string | undefined>;
  set(kind: CacheKind, key: string, value: string, minutes: number): Promise<void>;
  /** Removes the entries of a kind whose key starts with `prefix`; all of that kind by default. */
  expire(kind: CacheKind, prefix?: string): Promise<void>;
  /** Adds one to a counter, atomically. It starts again `minutes` after its first count. */
  increment(key: string, minutes: number): Promise<Tally>;
  /** Makes a counter start again now. */
  resetCounter(key: string): Promise<void>;
  close(): Promise<void>;
}
