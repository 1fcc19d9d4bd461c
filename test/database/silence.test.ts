import { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { CONNECT_TIMEOUT } from "../../framework/database/adapter.ts";
import { SilenceWatch } from "../../framework/database/connections/silence-watch.ts";
import { transaction } from "../../framework/index.ts";
import { databaseKinds, openDatabases, scratchUrl } from "../support/databases.ts";
import { faultyRelay } from "../support/relay.ts";

/** These outlast the wait for an answer and for a new connection together. */
const SLOW_QUERIES = { PostgreSQL: "select pg_sleep(5)", MySQL: "select sleep(5)" };

describe.each(databaseKinds.filter((kind) => kind in SLOW_QUERIES))("%s", (kind) => {
  async function connectThroughRelay(url) {
    const relay = await faultyRelay(url);
    const databases = await openDatabases(relay.url, { databaseTimeout: 1 });
    onTestFinished(() => databases.close());
    const leases = await Promise.all([1, 2, 3].map(async () => databases.default.acquireUnshared()));
    for (const lease of leases) lease.release();
    return { relay, database: databases.default, knex: databases.default.knex };
  }

  it("answers 503 for the queries that a silent server holds, keeps nothing, and recovers", async () => {
    const { relay, database, knex } = await connectThroughRelay(await scratchUrl(kind));
    await knex.schema.createTable("notes", (table) => table.integer("number"));
    let fallSilent = () => {};
    const silence = new Promise<void>((resolve) => (fallSilent = resolve));
    const results = await Promise.allSettled([
      transaction(async () => {
        await knex("notes").insert({ number: 1 });
        relay.become("silent");
        fallSilent();
      }),
      silence.then(() => database.read(database.statement("select 1"))),
      silence.then(() => knex.raw("select 1")),
    ]);
    const reason = {
      code: "Wheels.DatabaseUnavailable",
      status: 503,
      message: expect.stringContaining("stopped answering"),
    };
    expect(results).toMatchObject([{ reason }, { reason }, { reason }]);

    relay.become("up");
    expect(await knex("notes")).toEqual([]);
  });

  it("lets a slow query finish, even on a server that turns new connections away", async () => {
    const url = await scratchUrl(kind);
    const [open, full] = [await connectThroughRelay(url), await connectThroughRelay(url)];
    full.relay.become("full");
    const results = await Promise.allSettled([open, full].map(({ knex }) => knex.raw(SLOW_QUERIES[kind])));
    expect(results.map(({ status }) => status)).toEqual(["fulfilled", "fulfilled"]);
  });
});

it("does not take the time that this process was blocked for silence", async () => {
  const socket = new Socket();
  onTestFinished(() => void socket.destroy());
  let dials = 0;
  const watch = new SilenceWatch(0.02, async (signal) => {
    if (++dials === 1) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, CONNECT_TIMEOUT + 100);
    await sleep(10, undefined, { signal });
  });
  watch.add(
    socket.on("error", () => {}),
    () => true,
  );
  await vi.waitUntil(() => dials > 1 || socket.destroyed, 20_000);
  expect(socket.destroyed).toBe(false);
});
