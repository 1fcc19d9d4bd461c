import type { Counters } from "../support/counters.ts";

export const CACHE_KINDS = ["action", "page", "partial", "query"] as const;

/** What a cache entry holds. Each kind has its own setting, and can be cleared by itself. */
export type CacheKind = (typeof CACHE_KINDS)[number];

declare module "../support/instrumentation.ts" {
  interface InstrumentationDetails {
    /** One lookup in the cache store. */
    cache: { readonly kind: CacheKind; readonly hit: boolean };
  }
}

/** Where cached text is kept: in the process, or in Redis. */
export interface CacheStore extends Counters {
  get(kind: CacheKind, key: string): Promise<string | undefined>;
  set(kind: CacheKind, key: string, value: string, minutes: number): Promise<void>;
  /** Removes the entries of a kind whose key starts with `prefix`; all of that kind by default. */
  expire(kind: CacheKind, prefix?: string): Promise<void>;
  close(): Promise<void>;
}
