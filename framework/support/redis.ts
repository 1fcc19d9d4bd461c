import type { Redis } from "ioredis";
import { messageOf, WheelsError } from "./error.ts";
import { importPeer } from "./packages/optional-peer.ts";

/** The Redis settings, shared by the cache and session stores. */
export interface RedisSettings {
  /** The Redis server, such as `redis://localhost:6379`. `REDIS_URL` overrides it. */
  redisUrl: string;
  /** The application's name. It prefixes every Redis key, so that applications can share a server. */
  applicationName: string;
}

const TIMEOUT_MS = 2000;

/** A connection that reconnects automatically, and whose commands fail fast while the server is down. */
export class RedisConnection {
  readonly #client: Redis;
  readonly #keyPrefix: string;

  private constructor(client: Redis, keyPrefix: string) {
    this.#client = client;
    this.#keyPrefix = keyPrefix;
  }

  /**
   * Waits for the first connection attempt. A failure goes to `onError` instead of throwing,
   * as later ones do.
   */
  static async open(
    use: "cache" | "session",
    { redisUrl, applicationName }: RedisSettings,
    onError: (error: WheelsError) => void,
  ): Promise<RedisConnection> {
    const purpose = `\`${use}Storage: "redis"\``;
    if (!/^rediss?:\/\//.test(redisUrl) || !URL.canParse(redisUrl)) {
      throw new WheelsError("Wheels.RedisNotConfigured", `${purpose} needs the URL of a Redis server.`, {
        suggestion: "Set `REDIS_URL` to a URL such as `redis://localhost:6379`.",
      });
    }
    const ioredis = await importPeer("ioredis", purpose, () => import("ioredis"));
    const client = new ioredis.Redis(redisUrl, {
      lazyConnect: true,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      maxRetriesPerRequest: 0,
      connectTimeout: TIMEOUT_MS,
      commandTimeout: TIMEOUT_MS,
      // Drops a connection that has gone silent, so that later commands need not wait for their own timeouts.
      socketTimeout: TIMEOUT_MS,
      disconnectTimeout: 0,
      // After a failover the old primary keeps its connections open but rejects all writes.
      reconnectOnError: ({ message }) => message.includes("READONLY"),
    });
    client.on("error", (error) => onError(redisUnavailable(error)));
    await client.connect().catch(() => {});
    return new RedisConnection(client, `${encodeURIComponent(applicationName)}:${use}:`);
  }

  /** The full name of one of this application's keys. */
  key(name: string): string {
    return this.#keyPrefix + name;
  }

  /** Runs commands. Any failure becomes a `Wheels.RedisUnavailable` error, with status 503. */
  async run<Result>(commands: (client: Redis) => Promise<Result>): Promise<Result> {
    try {
      return await commands(this.#client);
    } catch (error) {
      throw redisUnavailable(error);
    }
  }

  async close(): Promise<void> {
    await this.#client.quit().catch(() => this.#client.disconnect());
  }
}

// No `cause`: an ioredis error includes its command's arguments, which may hold a password or session data.
function redisUnavailable(error: unknown): WheelsError {
  return new WheelsError("Wheels.RedisUnavailable", `Redis could not be used: ${messageOf(error)}`, {
    suggestion: "Check that the server at `REDIS_URL` is running and accepts this client.",
    status: 503,
  });
}
