import { randomBytes } from "node:crypto";
import { join } from "node:path";
import knex, { type Knex } from "knex";
import { scratch } from "./paths.ts";

export const DATABASES = ["sqlite", "postgres"] as const;
export type DatabaseName = (typeof DATABASES)[number];

const ROWS = 5000;

/** A throwaway database with a table of users, which all servers share. */
export interface Database extends AsyncDisposable {
  readonly name: DatabaseName;
  readonly url: string;
  /** Removes the rows that servers have added, and gives their number and one of them. */
  takeAdded(): Promise<{ count: number; sample: object | undefined }>;
}

export async function createDatabase(name: DatabaseName, postgresUrl?: string): Promise<Database> {
  await using opening = new AsyncDisposableStack();
  const id = `wheels_bench_${randomBytes(4).toString("hex")}`;
  const file = join(scratch, `${id}.sqlite3`);
  const url = name === "sqlite" ? `sqlite:${file}` : await createInPostgres(id, postgresUrl, opening);
  const db = knex(
    name === "sqlite"
      ? { client: "better-sqlite3", connection: { filename: file }, useNullAsDefault: true }
      : { client: "pg", connection: url },
  );
  opening.defer(() => db.destroy());
  if (name === "sqlite") await db.raw("pragma journal_mode = wal");
  await fill(db);

  const added = () => db("users").where("id", ">", ROWS);
  const resources = opening.move();
  return {
    name,
    url,
    async takeAdded() {
      const sample = await added().first("name", "email", "city");
      const count = await added().delete();
      await db.raw(name === "sqlite" ? "pragma wal_checkpoint(truncate)" : "vacuum analyze users");
      return { count, sample };
    },
    [Symbol.asyncDispose]: () => resources.disposeAsync(),
  };
}

async function createInPostgres(
  name: string,
  serverUrl: string | undefined,
  resources: AsyncDisposableStack,
) {
  if (!serverUrl) throw new Error("Give --postgres-url or TEST_POSTGRES_URL, or choose --databases sqlite.");
  const server = knex({ client: "pg", connection: serverUrl });
  resources.defer(() => server.destroy());
  await server.raw("create database ??", [name]);
  resources.defer(() => server.raw("drop database ?? with (force)", [name]));
  return Object.assign(new URL(serverUrl), { pathname: name }).href;
}

async function fill(db: Knex): Promise<void> {
  await db.schema.createTable("users", (table) => {
    table.increments("id");
    for (const column of ["name", "email", "city"]) table.string(column, 100).notNullable();
  });
  // Every tenth name needs escaping, so a server that skips it is not equivalent.
  const users = Array.from({ length: ROWS }, (_, index) => ({
    name: index % 10 === 9 ? `User "${index + 1}" & <co>` : `User ${index + 1}`,
    email: `user${index + 1}@example.com`,
    city: ["Oslo", "Lima", "Accra", "Hanoi"][index % 4],
  }));
  await db.batchInsert("users", users, 250);
}
