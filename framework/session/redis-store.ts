import type { RedisConnection } from "../support/redis.ts";
import { hashOfId, looksLikeSessionId, newSessionId } from "./session-id.ts";
import type { SessionRecord, SessionStore } from "./store.ts";

// Each script runs as one step, on the hash of texts (KEYS[1]) and the sorted set of expiries (KEYS[2]).
// Redis' own expiry is not used, because it would discard a session's data before `onSessionEnd` saw it.
const READ = `return { redis.call("HGET", KEYS[1], ARGV[1]), redis.call("ZSCORE", KEYS[2], ARGV[1]) }`;

const CREATE = `
  redis.call("ZADD", KEYS[2], ARGV[2], ARGV[1])
  redis.call("HSET", KEYS[1], ARGV[1], ARGV[3])`;

const CHANGE = `
  if not redis.call("ZSCORE", KEYS[2], ARGV[1]) then return 0 end
  redis.call("ZADD", KEYS[2], ARGV[2], ARGV[1])
  if ARGV[3] then redis.call("HSET", KEYS[1], ARGV[1], ARGV[3]) end
  return 1`;

const DESTROY = `
  redis.call("ZREM", KEYS[2], ARGV[1])
  redis.call("HDEL", KEYS[1], ARGV[1])`;

const TAKE_ONE_EXPIRED = `
  local id = redis.call("ZRANGEBYSCORE", KEYS[2], "-inf", ARGV[1], "LIMIT", 0, 1)[1]
  if not id then return nil end
  local text = redis.call("HGET", KEYS[1], id)
  redis.call("ZREM", KEYS[2], id)
  redis.call("HDEL", KEYS[1], id)
  return text`;

/** Keeps sessions in Redis. While it is away they fail with a 503, rather than sign everyone out. */
export class RedisSessionStore implements SessionStore {
  readonly #redis: RedisConnection;
  readonly #keys: readonly string[];

  constructor(redis: RedisConnection) {
    this.#redis = redis;
    this.#keys = [redis.key("data"), redis.key("expiry")];
  }

  async read(cookie: string): Promise<SessionRecord | undefined> {
    if (!looksLikeSessionId(cookie)) return undefined;
    const reply = await this.#run(READ, hashOfId(cookie));
    const [text, expiresAt]: unknown[] = Array.isArray(reply) ? reply : [];
    return typeof text === "string" ? { text, expiresAt: Number(expiresAt) } : undefined;
  }

  async create({ text, expiresAt }: SessionRecord): Promise<string> {
    const id = newSessionId();
    await this.#run(CREATE, hashOfId(id), expiresAt, text);
    return id;
  }

  async update(cookie: string, { text, expiresAt }: SessionRecord): Promise<string | undefined> {
    return (await this.#run(CHANGE, hashOfId(cookie), expiresAt, text)) === 1 ? cookie : undefined;
  }

  async extend(cookie: string, { expiresAt }: SessionRecord): Promise<string | undefined> {
    return (await this.#run(CHANGE, hashOfId(cookie), expiresAt)) === 1 ? cookie : undefined;
  }

  async destroy(cookie: string): Promise<void> {
    await this.#run(DESTROY, hashOfId(cookie));
  }

  async *takeExpired(now: number): AsyncIterable<string> {
    for (;;) {
      const text = await this.#run(TAKE_ONE_EXPIRED, now);
      if (typeof text !== "string") return;
      yield text;
    }
  }

  close(): Promise<void> {
    return this.#redis.close();
  }

  #run(script: string, ...values: (string | number)[]): Promise<unknown> {
    return this.#redis.run((client) => client.eval(script, this.#keys.length, ...this.#keys, ...values));
  }
}
