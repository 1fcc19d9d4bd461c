import { randomUUID } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import knex from "knex";
import { onTestFinished } from "vitest";
const servers = {
  PostgreSQL: { client: "pg", url: process.env.TEST_POSTGRES_URL },
  MySQL: { client: "mysql2", url: process.env.TEST_MYSQL_URL },
};
export const databaseKinds = ["SQLite", ...Object.keys(servers).filter((kind) => servers[kind].url)];
export async function scratchUrl(kind) {
  if (kind === "SQLite") {
    const d = mkdtempSync("/tmp/cli-db");
    onTestFinished(() => rmSync(d, { recursive: true }));
    return `sqlite:${d}/x.sqlite3`;
  }
  const { client, url } = servers[kind];
  const name = `wheels_test_${randomUUID().slice(0, 8)}`;
  const server = knex({ client, connection: url });
  await server.raw("create database ??", [name]);
  onTestFinished(async () => {
    await server.raw("drop database ??", [name]);
    await server.destroy();
  });
  return new URL(`/${name}`, url).href;
}
