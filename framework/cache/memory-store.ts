import type { Tally } from "../support/counters.ts";
import { MINUTE } from "../support/time/durations.ts";
import { MemoryCounters } from "./memory-counters.ts";
import type { CacheSettings } from "./settings.ts";
import type { CacheKind, CacheStore } from "./store.ts";

type Limits = Pick<CacheSettings, "maximumItemsToCache" | "cacheCullPercentage" | "cacheCullInterval">;

/** Keeps entries in the process. Queries have a pool of their own, so they cannot crowd out pages. */
export class MemoryCacheStore implements CacheStore {
  readonly #queries: Pool;
  readonly #markup: Pool;
  readonly #counters = new MemoryCounters();

  constructor(limits: Limits) {
    this.#queries = new Pool(limits);
    this.#markup = new Pool(limits);
  }

  async get(kind: CacheKind, key: string): Promise<string | undefined> {
    return this.#poolOf(kind).get(`${kind}:${key}`);
  }

  async set(kind: CacheKind, key: string, value: string, minutes: number): Promise<void> {
    if (minutes > 0) this.#poolOf(kind).set(`${kind}:${key}`, value, minutes);
  }

  async expire(kind: CacheKind, prefix = ""): Promise<void> {
    this.#poolOf(kind).expire(`${kind}:${prefix}`);
  }

  async increment(key: string, minutes: number): Promise<Tally> {
    return this.#counters.increment(key, minutes * MINUTE);
  }

  async resetCounter(key: string): Promise<void> {
    this.#counters.reset(key);
  }

  async close(): Promise<void> {
    this.clear();
  }

  clear(): void {
    this.#counters.clear();
    this.#queries.expire("");
    this.#markup.expire("");
  }

  #poolOf(kind: CacheKind): Pool {
    return kind === "query" ? this.#queries : this.#markup;
  }
}

/** A bounded set of entries. When it is full of unexpired entries, new ones are not stored. */
class Pool {
  readonly #entries = new Map<string, { readonly value: string; readonly expiresAt: number }>();
  readonly #limits: Limits;
  #culledAt = Date.now();

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  get(key: string): string | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined || entry.expiresAt > Date.now()) return entry?.value;
    this.#entries.delete(key);
    return undefined;
  }

  set(key: string, value: string, minutes: number): void {
    const now = Date.now();
    this.#entries.delete(key);
    if (this.#isFull && now - this.#culledAt >= this.#limits.cacheCullInterval * MINUTE) this.#cull(now);
    if (!this.#isFull) this.#entries.set(key, { value, expiresAt: now + minutes * MINUTE });
  }

  expire(prefix: string): void {
    for (const key of this.#entries.keys()) if (key.startsWith(prefix)) this.#entries.delete(key);
  }

  get #isFull(): boolean {
    return this.#entries.size >= this.#limits.maximumItemsToCache;
  }

  #cull(now: number): void {
    this.#culledAt = now;
    let remaining = Math.ceil((this.#entries.size * this.#limits.cacheCullPercentage) / 100);
    for (const [key, { expiresAt }] of this.#entries) {
      if (remaining <= 0) return;
      if (expiresAt > now) continue;
      this.#entries.delete(key);
      remaining--;
    }
  }
}
