/** The settings of the cache. */
export interface CacheSettings {
  /** Whether `caches` has effect. Off in design and development. */
  cacheActions: boolean;
  /** Whether `renderPage`'s `cache` option has effect. Off in design and development. */
  cachePages: boolean;
  /** Whether a partial's `cache` option has effect. Off in design and development. */
  cachePartials: boolean;
  /** Whether a finder's `cache` option has effect. Off in design and development. */
  cacheQueries: boolean;
  /** The minutes to cache for with `cache: true`. */
  defaultCacheTime: number;
  /** Where entries are kept: in each process, or in Redis for all of them. */
  cacheStorage: "memory" | "redis";
  /** How many entries the memory cache holds. Queries have a separate pool of the same size. */
  maximumItemsToCache: number;
  /** The most that one cleanup of expired entries removes from a full memory cache, in percent. */
  cacheCullPercentage: number;
  /** The minimum minutes between two cleanups of the memory cache. */
  cacheCullInterval: number;
}

export const defaultCacheSettings: CacheSettings = {
  cacheActions: true,
  cachePages: true,
  cachePartials: true,
  cacheQueries: true,
  defaultCacheTime: 60,
  cacheStorage: "memory",
  maximumItemsToCache: 5000,
  cacheCullPercentage: 10,
  cacheCullInterval: 5,
};
