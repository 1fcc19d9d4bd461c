import { RedisConnection } from "../../support/redis.ts";
import type { Settings } from "../settings/settings.ts";
import type { ReloadCommand } from "./reload-command.ts";

/**
 * Carries orders between an application's processes. They are one key in Redis that each process polls, so a
 * process that starts later, or was cut off for a while, needs no other way to catch up.
 */
export class SharedReloads {
  /** The key's text when this process last read or wrote it. */
  #seen: string | null = null;
  #unsent: ReloadCommand | undefined;

  private constructor(
    private readonly redis: RedisConnection,
    private readonly key: string,
  ) {}

  /** `settings` are those from before any switch. Their environment keeps a developer's orders from production. */
  static async open(
    settings: Settings,
    onError: (error: unknown) => void,
  ): Promise<SharedReloads | undefined> {
    if (settings.cacheStorage !== "redis") return undefined;
    const redis = await RedisConnection.open("cache", settings, onError);
    return new SharedReloads(redis, redis.key(`orders:${settings.environment}`));
  }

  /** Tells the other processes. If Redis is away, this throws and {@link news} sends them once it is back. */
  async send(command: ReloadCommand): Promise<void> {
    this.#unsent = command;
    const text = JSON.stringify(command);
    await this.redis.run((client) => client.set(this.key, text));
    this.#seen = text;
    this.#unsent = undefined;
  }

  /** The orders that another process has given since the last call. An outage is the connection's to report. */
  async news(): Promise<ReloadCommand | undefined> {
    if (this.#unsent) {
      await this.send(this.#unsent).catch(() => {});
      return undefined;
    }
    const text = await this.redis.run((client) => client.get(this.key)).catch(() => null);
    if (text === null || text === this.#seen) return undefined;
    this.#seen = text;
    return JSON.parse(text);
  }

  close(): Promise<void> {
    return this.redis.close();
  }
}
