import type { QueryCache } from "../model/query/results/query-cache.ts";
import { readEntry } from "./read-entry.ts";
import type { CacheSettings } from "./settings.ts";
import type { CacheStore } from "./store.ts";

/** Caches the rows of finders that have the `cache` option. */
export function queryCacheFor(store: CacheStore, settings: CacheSettings): QueryCache {
  return {
    minutesFor: (time) => (settings.cacheQueries ? (time === true ? settings.defaultCacheTime : time) : 0),
    get: (key) => readEntry(store, "query", key),
    set: (key, rows, minutes) => store.set("query", key, rows, minutes),
  };
}
