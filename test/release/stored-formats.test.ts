import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { version } from "../../framework/support/packages/version.ts";
import { repository } from "../support/paths.ts";
import { redisUrl, scratchRedis } from "../support/redis.ts";
import { migration } from "../support/sources.ts";
import { DATABASE_FILE, record, RECORDED_AT, startArchive, STORAGES } from "./archive.ts";

const fixtures = join(repository, "test/release/fixtures");
const releases = readdirSync(fixtures);

beforeEach(() => void vi.useFakeTimers({ toFake: ["Date"], now: RECORDED_AT }));
afterEach(() => void vi.useRealTimers());

it("has a recording of this version", async () => {
  if (process.env.RECORD_RELEASE) await record(join(fixtures, version));
  expect(readdirSync(fixtures)).toContain(version);
});

describe.each(releases)("what version %s stored", (release) => {
  const read = (file) => readFileSync(join(fixtures, release, file));
  const { cookies, redis } = JSON.parse(read("visitors.json").toString());
  const database = { [DATABASE_FILE]: read("archive.db") };

  async function expectSignedIn(storage, settings = {}) {
    const visitor = (await startArchive({ ...STORAGES[storage], ...settings }, database)).visitor();
    for (const [name, value] of Object.entries<string>(cookies[storage])) visitor.cookies.set(name, value);
    expect((await visitor.get("/archive/visitor")).json()).toMatchObject({
      name: "Åse",
      price: "$5",
      id: "9007199254740993n",
      since: "Date 1970-01-01T00:00:00.000Z",
      flash: "Welcome",
    });
  }

  it("opens its session and flash cookies", () => expectSignedIn("cookie"));

  it("opens its session in the database", () => expectSignedIn("database"));

  it.runIf(redisUrl)("opens its session in Redis", async () => {
    const { settings, client } = scratchRedis();
    const key = (name) => `${settings.applicationName}:${name}`;
    for (const [name, fields] of Object.entries<object>(redis.hashes)) await client.hset(key(name), fields);
    for (const [name, [member, score]] of Object.entries<string[]>(redis.sortedSets))
      await client.zadd(key(name), score, member);
    await expectSignedIn("redis", settings);
  });

  it("runs only the later migrations on its database, and reads every kind of value", async () => {
    const later = migration(
      "20260201000000_add_shelf",
      `await db.schema.alterTable("entries", (table) => void table.string("shelf").defaultTo("top"));`,
    );
    const app = await startArchive({}, { ...database, ...later });
    expect((await app.get("/archive/entry")).json()).toEqual({
      id: 1,
      title: "Blåbær",
      isPublic: true,
      price: "123456789012345678.90",
      views: "9007199254740993n",
      day: "2024-02-29",
      tags: { a: [1, null] },
      seal: "00ff",
      createdAt: `Date ${RECORDED_AT.toISOString()}`,
      opens: true,
      shelf: "top",
    });
  });
});
