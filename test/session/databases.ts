import { randomUUID } from "node:crypto";
import { createRequire } from "node:module";
import knex from "knex";
import SqliteClient from "knex/lib/dialects/better-sqlite3/index.js";
import { onTestFinished } from "vitest";

const servers = {
  PostgreSQL: { client: "pg", url: process.env.TEST_POSTGRES_URL },
  MySQL: { client: "mysql2", url: process.env.TEST_MYSQL_URL },
};

export const databaseKinds = ["SQLite", ...Object.keys(servers).filter((kind) => servers[kind].url)];

class Sqlite extends SqliteClient {
  _driver() {
    return createRequire(import.meta.url)(
      parseInt(process.versions.node) < 22 ? "better-sqlite3-12" : "better-sqlite3",
    );
  }
}

/** A Knex on an empty database, which is dropped after the test. */
export async function scratchKnex(kind) {
  if (kind === "SQLite") {
    const database = knex({
      client: Sqlite as never,
      connection: { filename: ":memory:" },
      useNullAsDefault: true,
    });
    onTestFinished(() => database.destroy());
    return database;
  }
  const { client, url } = servers[kind];
  const name = `wheels_test_${randomUUID().slice(0, 8)}`;
  const server = knex({ client, connection: url });
  await server.raw("create database ??", [name]);
  const database = knex({ client, connection: new URL(`/${name}`, url).href });
  onTestFinished(async () => {
    await database.destroy();
    await server.raw("drop database ??", [name]);
    await server.destroy();
  });
  return database;
}
