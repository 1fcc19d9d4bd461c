import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { connect, createServer, type AddressInfo, type Socket } from "node:net";
import { Redis } from "ioredis";
import { onTestFinished } from "vitest";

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

/** A way to the test Redis that can be cut, or made to swallow all that it is sent. It starts in `state`. */
export async function faultyRedis(state: "up" | "down" | "silent") {
  const sockets = new Set<Socket>();
  const server = createServer((client) => {
    sockets.add(client.on("error", () => {}));
    if (state === "down") client.destroy();
    if (state !== "up") return;
    const { hostname, port } = new URL(redisUrl);
    const redis = connect(Number(port || 6379), hostname).on("error", () => {});
    sockets.add(redis);
    client.on("data", (data) => state === "up" && redis.write(data));
    redis.pipe(client);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const become = (next: typeof state) => {
    state = next;
    if (next === "down") for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    become("down");
    server.close();
  });
  const url = new URL(redisUrl || "redis://127.0.0.1");
  url.host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url: url.href, become };
}
