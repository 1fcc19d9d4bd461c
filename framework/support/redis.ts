import type { Redis } from "ioredis";
import { messageOf, WheelsError } from "./error.ts";
import { importPeer } from "./packages/optional-peer.ts";

/** The settings of everything that can be kept in Redis. */
export interface RedisSettings {
  /** The Redis server, such as `redis://localhost:6379`. `REDIS_URL` overrides it. */
  redisUrl: string;
  /** The application's name. It starts every Redis key, so that applications can share a server. */
  applicationName: string;
}

const TIMEOUT_MS = 2000;

/** A connection whose commands fail promptly while the server is away, and that reconnects by itself. */
export class RedisConnection {
  readonly #client: Redis;
  readonly #keyPrefix: string;

  private constructor(client: Redis, keyPrefix: string) {
    this.#client = client;
    this.#keyPrefix = keyPrefix;
  }

  /** Waits for the first attempt to connect. Its failure goes to `onError`, like those of later attempts. */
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
      // After a failover the old primary keeps its clients, and refuses their writes for good.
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

// It has no `cause`: an ioredis error carries its command's arguments, be they a password or a session.
function redisUnavailable(error: unknown): WheelsError {
  return new WheelsError("Wheels.RedisUnavailable", `Redis could not be used: ${messageOf(error)}`, {
    suggestion: "Check that the server at `REDIS_URL` is running and accepts this client.",
    status: 503,
  });
}
