import type { Database } from "better-sqlite3";

const url = String(process.env.DATABASE_URL);

function setPragmas(connection: Database, done: (error: null, connection: Database) => void): void {
  connection.pragma("journal_mode = wal");
  connection.pragma("foreign_keys = on");
  done(null, connection);
}

/** For the two servers that use Knex. The pragmas and the size of the pool are those of the other two. */
export const knexConfig = url.startsWith("sqlite:")
  ? {
      client: "better-sqlite3" as const,
      connection: { filename: url.slice("sqlite:".length) },
      useNullAsDefault: true,
      pool: { afterCreate: setPragmas },
    }
  : { client: "pg" as const, connection: url, pool: { min: 0, max: 10 } };
