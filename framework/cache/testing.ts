import type { TestSupport } from "../application/provider.ts";
import { MemoryCacheStore } from "./memory-store.ts";

const testing: TestSupport = {
  isolate: (settings) => void (settings.cacheStorage = "memory"),
  beforeEach({ services: { cache } }) {
    if (cache.store instanceof MemoryCacheStore) cache.store.clear();
  },
};

export default testing;
