import { publish, startTiming } from "../support/instrumentation.ts";
import type { CacheKind, CacheStore } from "./store.ts";

/** Looks an entry up, and publishes the hit or miss. */
export function readEntry(store: CacheStore, kind: CacheKind, key: string): Promise<string | undefined> {
  const startTime = startTiming("cache");
  if (startTime === undefined) return store.get(kind, key);
  return store.get(kind, key).then(
    (value) => {
      publish("cache", startTime, { kind, hit: value !== undefined });
      return value;
    },
    (error: unknown) => {
      publish("cache", startTime, { kind, hit: false }, error);
      throw error;
    },
  );
}
