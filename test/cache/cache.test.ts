import { setImmediate } from "node:timers/promises";
import { expect, test, vi } from "vitest";
import { Cache } from "../../framework/cache/cache.ts";
import { MemoryCacheStore } from "../../framework/cache/memory-store.ts";
import { defaultCacheSettings } from "../../framework/cache/settings.ts";

const newCache = () => new Cache(new MemoryCacheStore(defaultCacheSettings));
const slowly = (value, shareable = true) => vi.fn(() => setImmediate({ value, shareable }));

test("concurrent misses compute once, and later calls are hits", async () => {
  const [cache, compute] = [newCache(), slowly("page")];
  const fetch = () => cache.fetch("action", "k", 1, compute);
  expect(await Promise.all(Array.from({ length: 50 }, fetch))).toEqual(Array(50).fill("page"));
  expect(await fetch()).toBe("page");
  expect(compute).toHaveBeenCalledOnce();
});

test("a personal value reaches neither those who waited nor those who come later", async () => {
  const cache = newCache();
  const greet = (name) => cache.fetch("action", "k", 1, slowly(`Hello ${name}`, false));
  expect(await Promise.all(["A", "B", "C"].map(greet))).toEqual(["Hello A", "Hello B", "Hello C"]);
  expect(await greet("guest")).toBe("Hello guest");
});

test("an error stays with the caller that met it", async () => {
  const cache = newCache();
  const failing = cache.fetch("page", "k", 1, () => Promise.reject(new Error("A's own")));
  const waiting = cache.fetch("page", "k", 1, slowly("B's page"));
  await expect(failing).rejects.toThrow("A's own");
  expect(await waiting).toBe("B's page");
});

test("a value that was expired while it was computed is not kept", async () => {
  const cache = newCache();
  const stale = cache.fetch("page", "posts/1", 1, slowly("stale"));
  await cache.expire("page", "posts/");
  expect(await stale).toBe("stale");
  expect(await cache.fetch("page", "posts/1", 1, slowly("fresh"))).toBe("fresh");
});
