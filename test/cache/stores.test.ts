import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { openCacheStore } from "../../framework/cache/open-store.ts";
import { defaultCacheSettings } from "../../framework/cache/settings.ts";
import { faultyRedis, redisUrl, scratchRedis } from "../support/redis.ts";

async function open(settings = {}, onError = (error): void => expect.unreachable(error.message)) {
  const store = await openCacheStore({
    settings: { ...defaultCacheSettings, redisUrl: "", applicationName: "wheels", ...settings },
    onError,
  });
  onTestFinished(() => store.close());
  return store;
}
const openRedis = (settings = {}, onError?) =>
  open({ cacheStorage: "redis", ...scratchRedis().settings, ...settings }, onError);

afterEach(() => void vi.useRealTimers());

describe.each([["memory", open] as const, ...(redisUrl ? [["Redis", openRedis] as const] : [])])(
  "the %s store",
  (_, open) => {
    test("gives back the latest text of a key, whatever it holds", async () => {
      const store = await open();
      expect(await store.get("page", "k")).toBeUndefined();
      for (const text of ["a\0é😀\r\n", "", "x".repeat(1_000_000)]) {
        await store.set("page", "k", text, 1);
        expect(await store.get("page", "k")).toBe(text);
      }
    });

    test("keeps the kinds apart", async () => {
      const store = await open();
      await store.set("page", "k", "page", 1);
      await store.set("partial", "k", "partial", 1);
      await store.expire("page");
      expect([await store.get("page", "k"), await store.get("partial", "k")]).toEqual([undefined, "partial"]);
    });

    test("forgets an entry when its minutes are up", async () => {
      const store = await open();
      await store.set("query", "brief", "v", 0.0005);
      await store.set("query", "endless", "v", Infinity);
      await expect.poll(() => store.get("query", "brief")).toBeUndefined();
      expect(await store.get("query", "endless")).toBe("v");
    });

    test.each([0, -1, NaN])("keeps nothing for %s minutes", async (minutes) => {
      const store = await open();
      await store.set("page", "k", "v", minutes);
      expect(await store.get("page", "k")).toBeUndefined();
    });

    test("expires by a prefix that is plain text", async () => {
      const store = await open();
      const keys = ["/a?[x]*\\1", "/a?[x]*\\2", "/abx1", "/b"];
      for (const key of keys) await store.set("action", key, "v", 1);
      await store.expire("action", "/a?[x]*\\");
      expect(await Promise.all(keys.map((key) => store.get("action", key)))).toEqual([
        undefined,
        undefined,
        "v",
        "v",
      ]);
    });

    test("expires thousands of entries at once", async () => {
      const store = await open();
      const keys = Array.from({ length: 2500 }, (_, n) => `k${n}`);
      await Promise.all(keys.map((key) => store.set("page", key, "v", 1)));
      await store.expire("page");
      expect(new Set(await Promise.all(keys.map((key) => store.get("page", key))))).toEqual(
        new Set([undefined]),
      );
    });

    test("counts each of many increments once, by key, and starts again when the minutes are up", async () => {
      const store = await open();
      const tallies = await Promise.all(Array.from({ length: 50 }, () => store.increment("k", 1)));
      expect(tallies.map(({ count }) => count)).toEqual(tallies.map((_, index) => index + 1));
      expect(tallies.every(({ millisecondsLeft: left }) => left > 0 && left <= 60_000)).toBe(true);
      expect((await store.increment("brief", 0.002)).count).toBe(1);
      await expect.poll(async () => (await store.increment("brief", 0.002)).count).toBe(1);
    });

    test("starts one counter again when told to", async () => {
      const store = await open();
      for (const key of ["k", "other"]) await store.increment(key, 1);
      await store.resetCounter("k");
      expect([(await store.increment("k", 1)).count, (await store.increment("other", 1)).count]).toEqual([
        1, 2,
      ]);
    });

    test("is not shared with another application", async () => {
      const [ours, theirs] = [await open(), await open()];
      await ours.set("page", "k", "v", 1);
      expect(await theirs.get("page", "k")).toBeUndefined();
      await theirs.expire("page");
      expect(await ours.get("page", "k")).toBe("v");
    });
  },
);

describe("a full memory store", () => {
  async function filled(minutes) {
    vi.useFakeTimers({ toFake: ["Date"] });
    const store = await open({ maximumItemsToCache: 10, cacheCullPercentage: 20, cacheCullInterval: 5 });
    for (let n = 0; n < 10; n++) await store.set("page", `old${n}`, "v", minutes);
    const takes = async (key, kind: "page" | "query" | "action" = "page") => {
      await store.set(kind, key, "new", 60);
      return (await store.get(kind, key)) === "new";
    };
    return { store, takes };
  }
  const wait = (minutes) => vi.setSystemTime(Date.now() + minutes * 60_000);

  test("keeps its live entries and takes no new one, though it replaces one and takes queries", async () => {
    const { takes } = await filled(60);
    wait(10);
    expect([await takes("new"), await takes("old0"), await takes("q", "query")]).toEqual([false, true, true]);
  });

  test("culls its share of expired entries, once per interval", async () => {
    const { takes } = await filled(1);
    wait(4);
    expect(await takes("early")).toBe(false);
    wait(1);
    expect([await takes("a"), await takes("b"), await takes("c")]).toEqual([true, true, false]);
    wait(5);
    expect(await takes("c", "action")).toBe(true);
  });

  test("makes room when an expired entry is read", async () => {
    const { store, takes } = await filled(1);
    wait(1);
    await store.get("page", "old0");
    expect(await takes("new")).toBe(true);
  });
});

describe("the Redis store, in trouble", () => {
  test("needs a URL", async () => {
    await expect(open({ cacheStorage: "redis" })).rejects.toMatchObject({
      suggestion: expect.stringContaining("REDIS_URL"),
    });
  });

  test.each(["down", "silent"] as const)(
    "opens and misses when the server is %s from the start",
    async (state) => {
      const onError = vi.fn();
      const store = await open({ cacheStorage: "redis", redisUrl: (await faultyRedis(state)).url }, onError);
      onError.mockClear();
      await store.set("page", "k", "v", 1);
      await store.expire("page");
      expect(await store.get("page", "k")).toBeUndefined();
      expect(onError).toHaveBeenCalledWith(expect.objectContaining({ code: "Wheels.RedisUnavailable" }));
    },
  );

  test.runIf(redisUrl)("counts for all processes, and for its own while the server is down", async () => {
    const [redis, { settings }] = [await faultyRedis("up"), scratchRedis()];
    const ours = await openRedis({ ...settings, redisUrl: redis.url }, () => {});
    await (await openRedis(settings)).increment("k", 1);
    expect((await ours.increment("k", 1)).count).toBe(2);
    redis.become("down");
    expect([(await ours.increment("k", 1)).count, (await ours.increment("k", 1)).count]).toEqual([2, 3]);
  });

  test.runIf(redisUrl).each(["down", "silent"] as const)(
    "misses while the server is %s, and recovers",
    async (state) => {
      const redis = await faultyRedis("up");
      const store = await openRedis({ redisUrl: redis.url }, () => {});
      await store.set("page", "k", "v", 1);
      redis.become(state);
      expect(await store.get("page", "k")).toBeUndefined();
      redis.become("up");
      await expect.poll(() => store.get("page", "k"), { timeout: 15_000 }).toBe("v");
    },
  );
});
