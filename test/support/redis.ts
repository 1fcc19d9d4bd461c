import { randomUUID } from "node:crypto";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";
import { faultyRelay } from "./relay.ts";

export const redisUrl = process.env.TEST_REDIS_URL ?? "";

/** Settings for an application of its own in the test Redis, whose keys are removed after the test. */
export function scratchRedis() {
  const applicationName = `test-${randomUUID()}`;
  const client = new Redis(redisUrl, { maxRetriesPerRequest: 0 });
  const keys = () => client.keys(`${applicationName}*`);
  onTestFinished(async () => {
    for (const key of await keys()) await client.del(key);
    await client.quit();
  });
  return { settings: { redisUrl, applicationName }, client, keys };
}

/** A way to the test Redis that can be cut or silenced. It starts in `state`. */
export const faultyRedis = (state) => faultyRelay(redisUrl || "redis://127.0.0.1", state);
